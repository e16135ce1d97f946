name: update_application_setting
description: Change the instance's switches.
boundaries:
  - instance
