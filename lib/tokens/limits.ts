export const MAX_TEXT_LENGTH = 255;
export const MAX_SCOPES = 1000;
export const EXPIRING_SOON_DAYS = 7;
export const UNUSED_DAYS = 90;
export const MAX_ADDRESS_RANGES = 100;
export const MAX_RATE_PER_MINUTE = 1_000_000;
export const MAX_OVERLAP_SECONDS = 7 * 24 * 60 * 60;
export const ROTATION_DEFAULT_DAYS = 7;
/** A reason or a comment. */
export const MAX_NOTE_LENGTH = 1000;
export const MAX_RULE_LIFETIME_DAYS = 3650;
