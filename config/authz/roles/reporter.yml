name: reporter
description: Reads code, pipelines, jobs and artifacts, and edits issues and labels.
access_level: 20
inherits_from:
  - guest
permissions:
  - create_label
  - create_snippet
  - delete_label
  - download_code
  - fork_project
  - promote_label
  - pull_container_image
  - read_approval_rule
  - read_branch
  - read_cd_application
  - read_cd_environment
  - read_code
  - read_confidential_issue
  - read_container_repository
  - read_deployment
  - read_environment
  - read_freeze_period
  - read_job
  - read_job_artifact
  - read_merge_request
  - read_package
  - read_pipeline
  - read_pipeline_schedule
  - read_repository
  - read_repository_file
  - read_repository_tag
  - update_issue
  - update_label
  - update_snippet
  - update_work_item
