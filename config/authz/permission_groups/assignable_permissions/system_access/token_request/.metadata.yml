description: Tokens that wait for a reviewer's approval.
