name: api
description: Everything that the owner may do through the API, in every group and project.
permissions: all
