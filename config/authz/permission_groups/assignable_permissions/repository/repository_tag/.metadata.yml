description: Git tags, which name single commits.
