name: update_snippet
description: Edit a snippet's title, contents or visibility. This can make a private one public.
permissions:
  - update_snippet
boundaries:
  - project
  - user
