/** `expiring` and `unused` are parts of `active`. */
export const TOKEN_STATUSES = ["active", "expiring", "unused", "revoked", "expired"] as const;
export type TokenStatus = (typeof TOKEN_STATUSES)[number];

export const TOKEN_SORTS = [
  "created_desc",
  "created_asc",
  "expires_asc",
  "expires_desc",
  "last_used_desc",
  "last_used_asc",
  "name_asc",
  "name_desc",
] as const;
export type TokenSort = (typeof TOKEN_SORTS)[number];

/** `places`: the group and project tokens that one manages. */
export const TOKEN_OWNERS = ["me", "places"] as const;
export type TokenOwner = (typeof TOKEN_OWNERS)[number];
