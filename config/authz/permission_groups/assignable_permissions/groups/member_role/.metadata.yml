description: Custom roles that add abilities to a standard one.
