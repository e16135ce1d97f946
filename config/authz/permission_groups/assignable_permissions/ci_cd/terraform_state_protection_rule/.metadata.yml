description: Limits on who may write a Terraform state file.
