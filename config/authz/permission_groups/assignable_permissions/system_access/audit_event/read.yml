name: read_audit_event
description: Search and export the audit log, with the addresses that changes came from.
permissions:
  - read_audit_event
boundaries:
  - instance
assignable_when:
  - condition: admin
    boundaries:
      - instance
