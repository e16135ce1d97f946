description: Whole CI/CD runs for a branch, tag or merge request.
