description: Small pieces of code or text, kept in a project or in your own account.
