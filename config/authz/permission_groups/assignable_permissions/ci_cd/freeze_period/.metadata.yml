description: Windows of time in which deployments are held back.
