name: Cluster Agent URL Configuration
description: Addresses for agents that the server calls, where the agent cannot call out.
