description: Agents that connect Kubernetes clusters to a project.
