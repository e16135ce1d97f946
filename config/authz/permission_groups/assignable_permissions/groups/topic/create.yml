name: create_topic
description: Add a topic that any project can be filed under.
permissions:
  - create_topic
boundaries:
  - instance
assignable_when:
  - condition: admin
