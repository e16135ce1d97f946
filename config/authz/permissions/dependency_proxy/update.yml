name: update_dependency_proxy
description: Switch the image cache on or off, and set how long it keeps images.
boundaries:
  - group
