name: update_topic
description: Change a topic's name, description or picture.
boundaries:
  - instance
