name: create_topic
description: Add a topic that any project can be filed under.
boundaries:
  - instance
