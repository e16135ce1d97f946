name: merge_topic
description: Move all projects from one topic to another, and delete the first.
permissions:
  - merge_topic
boundaries:
  - instance
destructive: true
assignable_when:
  - condition: admin
