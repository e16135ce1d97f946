name: delete_topic
description: Remove a topic from the instance and from every project that has it.
boundaries:
  - instance
