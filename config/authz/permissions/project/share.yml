name: share_project
description: Give all members of a group access to a project, or take that away.
boundaries:
  - project
