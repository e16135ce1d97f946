name: share_group
description: Give all members of another group access to this one, or take that away.
boundaries:
  - group
