name: AI Catalog Item
description: Agents and flows that are shared in the AI catalog.
