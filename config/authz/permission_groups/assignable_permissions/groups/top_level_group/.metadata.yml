name: Top-Level Group
description: Groups with no parent, which have rules and approvals of their own.
