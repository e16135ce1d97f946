name: CI Config
description: The YAML that defines a project's pipelines.
