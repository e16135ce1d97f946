name: read_service_ping
description: Download the usage report.
boundaries:
  - instance
