name: read_service_ping
description: Download the instance's usage report. It works only for an admin.
breadth: narrow
token_types: [personal]
permissions:
  - read_service_ping
