name: delete_job_artifact
description: Delete the files that jobs produced, for good.
boundaries:
  - project
