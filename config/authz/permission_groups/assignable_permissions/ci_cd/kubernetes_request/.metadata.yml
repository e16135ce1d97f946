description: Calls to a cluster's API, passed on by its agent.
