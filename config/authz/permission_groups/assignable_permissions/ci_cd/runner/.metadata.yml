description: The machines that pick up and run jobs.
