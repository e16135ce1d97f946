description: A repository's files and folders, through the API.
