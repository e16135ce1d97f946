export const INVENTORY_STATES = ["live", "active", "paused", "revoked", "expired"] as const;

export const FINDINGS = ["legacy_api", "broad_destructive", "unused", "owner_blocked", "stale_permission"] as const;
export type FindingKind = (typeof FINDINGS)[number];

/** Widest first. A token is counted under the first that fits. */
export const TOKEN_BREADTHS = [
  "everything",
  "legacy",
  "instance",
  "all_memberships",
  "groups",
  "projects",
  "account",
] as const;
export type TokenBreadth = (typeof TOKEN_BREADTHS)[number];

export const DENIAL_DAYS = 30;
export const EXPIRY_WEEKS = 12;
export const REVIEW_DEFAULT_DAYS = 90;
export const REVIEW_MAX_DAYS = 365;
export const MAX_TOKENS_AT_ONCE = 100;
export const MAX_REASON_LENGTH = 255;
