name: CI/CD Setting
description: Switches that govern how a project's or group's pipelines run.
