description: Stored Terraform and OpenTofu state files.
