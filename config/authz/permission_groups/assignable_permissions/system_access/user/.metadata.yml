description: "User accounts: your own profile, and for admins everyone's."
