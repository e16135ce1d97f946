name: update_topic
description: "Change a topic's name, description or picture. To file a project under one, use Project: Update."
permissions:
  - update_topic
boundaries:
  - instance
assignable_when:
  - condition: admin
