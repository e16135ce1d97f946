description: Custom roles that give people part of the admin area.
