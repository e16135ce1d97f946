name: sudo
description: Act as any user, with the other scopes, by sending the Sudo header.
breadth: everything
token_types: [personal]
admin_only: true
unlocks: sudo
permissions: []
