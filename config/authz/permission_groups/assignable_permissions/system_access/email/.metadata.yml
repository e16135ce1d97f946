description: The email addresses on your account.
