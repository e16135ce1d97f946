description: Proposed changes and their review.
