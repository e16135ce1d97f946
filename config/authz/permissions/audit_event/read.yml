name: read_audit_event
description: Search and export the audit log.
boundaries:
  - instance
