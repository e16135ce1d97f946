description: Limits on who may push to or delete whole image repositories.
