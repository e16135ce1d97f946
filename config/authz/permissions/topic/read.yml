name: read_topic
description: List and search topics.
boundaries:
  - instance
