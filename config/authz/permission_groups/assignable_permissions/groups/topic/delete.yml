name: delete_topic
description: Remove a topic from the instance and from every project that has it.
permissions:
  - delete_topic
boundaries:
  - instance
assignable_when:
  - condition: admin
