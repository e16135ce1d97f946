description: "Access tokens: your own at the user boundary, and other people's, for admins, at the instance boundary."
