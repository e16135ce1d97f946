description: Projects that are published as reusable CI/CD components.
