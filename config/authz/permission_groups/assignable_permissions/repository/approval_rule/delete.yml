name: delete_approval_rule
description: Remove an approval rule, so that changes can merge without that review.
permissions:
  - delete_approval_rule
boundaries:
  - project
