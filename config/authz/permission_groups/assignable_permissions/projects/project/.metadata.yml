description: Projects themselves, and their settings.
