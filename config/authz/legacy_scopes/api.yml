name: api
description: Everything that the owner may do through the API and the registries. A personal token can use Git too.
breadth: everything
token_types: [personal, group, project]
permissions: all
personal_only:
  - download_code
  - push_code
