name: admin_mode
description: Keep an admin's powers while Admin Mode is on. The other scopes say what it can do with them.
breadth: everything
token_types: [personal]
admin_only: true
unlocks: admin_mode
permissions: []
