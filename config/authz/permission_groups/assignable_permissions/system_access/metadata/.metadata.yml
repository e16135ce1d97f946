description: Facts about this server, such as its version.
