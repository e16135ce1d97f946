name: owner
description: >-
  Does everything that needs no admin, including deleting, and managing a group's settings, members and runners.
access_level: 50
inherits_from:
  - maintainer
permissions:
  - archive_group
  - archive_project
  - create_catalog_resource
  - create_member_role
  - delete_catalog_resource
  - delete_group
  - delete_issue
  - delete_member_role
  - delete_merge_request
  - delete_pipeline
  - delete_project
  - delete_repository
  - delete_work_item
  - read_member_role
  - read_model_selection_allowlist
  - share_group
  - transfer_group
  - transfer_project
  - update_dependency_proxy
  - update_group
  - update_model_selection_allowlist
group_permissions:
  - create_badge
  - create_member
  - create_resource_access_token
  - create_runner
  - delete_badge
  - delete_member
  - delete_runner
  - read_resource_access_token
  - revoke_resource_access_token
  - rotate_resource_access_token
  - update_badge
  - update_ci_cd_setting
  - update_member
  - update_resource_access_token
  - update_runner
