description: Small status images on projects and groups, and the labels beside an organization's people.
