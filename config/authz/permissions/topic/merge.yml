name: merge_topic
description: Move all projects from one topic to another, and delete the first.
boundaries:
  - instance
