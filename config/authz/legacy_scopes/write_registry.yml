name: write_registry
description: Push images to the container registry. A group or project token needs read_registry beside it.
breadth: broad
token_types: [personal, group, project]
feature: container_registry
bots_also_need: read_registry
permissions:
  - push_container_image
