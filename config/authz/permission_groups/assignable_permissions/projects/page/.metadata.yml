name: Pages
description: The static website that a project publishes.
