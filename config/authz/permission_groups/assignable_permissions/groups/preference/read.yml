name: read_preference
description: Read your preferences, such as sort orders and editor choices.
permissions:
  - read_preference
boundaries:
  - user
