name: everyone
description: What every user may do at the instance boundary. Anything else there needs an admin.
permissions:
  - read_metadata
  - read_topic
