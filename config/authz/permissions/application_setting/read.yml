name: read_application_setting
description: Read the instance's switches.
boundaries:
  - instance
