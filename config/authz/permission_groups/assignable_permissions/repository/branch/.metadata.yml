description: A repository's branches and their protection.
