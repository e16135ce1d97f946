description: Limits on who may push or delete image tags that match a pattern.
