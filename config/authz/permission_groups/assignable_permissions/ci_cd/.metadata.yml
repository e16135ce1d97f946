name: CI/CD
