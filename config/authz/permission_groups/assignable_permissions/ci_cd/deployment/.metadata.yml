description: Records of which commit went to which environment.
