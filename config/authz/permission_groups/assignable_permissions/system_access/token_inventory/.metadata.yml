description: Every token that reaches a group, or exists on the instance.
