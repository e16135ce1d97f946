/** Longer than `UNUSED_DAYS`, because a group's "unused" is read from these counts. */
export const COUNTS_KEPT_DAYS = 120;
