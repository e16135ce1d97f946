description: Your own display and behaviour settings.
