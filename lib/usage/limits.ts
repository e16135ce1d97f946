/** Longer than `UNUSED_DAYS`, because a group's "unused" is read from these counts. */
export const COUNTS_KEPT_DAYS = 120;

export const DEFAULT_USAGE_DAYS = 90;

/** For each token. */
export const RECENT_CALLS_KEPT = 100;

/** For each operation, place and outcome on one day. */
export const ADDRESSES_KEPT = 10;

/** In `usage_gaps`, where a lineage would stand. */
export const EVERY_TOKEN = 0;

/** How far back the fix page looks, today included. */
export const FIX_DAYS = 7;
