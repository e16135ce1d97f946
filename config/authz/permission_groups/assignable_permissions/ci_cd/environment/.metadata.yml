description: The places that a project deploys to, such as staging or a review app.
