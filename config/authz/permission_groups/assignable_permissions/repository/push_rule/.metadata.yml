description: Checks that every push must pass, such as signed commits.
