name: read_topic
description: List and search topics.
permissions:
  - read_topic
boundaries:
  - instance
