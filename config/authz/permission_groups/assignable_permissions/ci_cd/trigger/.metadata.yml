description: Trigger tokens, with which outside systems start pipelines.
