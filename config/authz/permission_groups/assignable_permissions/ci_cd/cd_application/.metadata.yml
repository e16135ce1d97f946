name: CD Application
description: Applications that continuous delivery rolls out.
