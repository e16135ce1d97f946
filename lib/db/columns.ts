import { integer, timestamp } from "drizzle-orm/pg-core";

export const MAX_ID = 2_147_483_647;

export const id = () => integer().primaryKey().generatedByDefaultAsIdentity();

// Milliseconds, so that a time which the API showed compares equal when it comes back as a filter.
export const instant = () => timestamp({ withTimezone: true, precision: 3 });

export const createdAt = () => instant().notNull().defaultNow();

/** The row id that a request names, or null when no row could have it. */
export function toId(value: unknown): number | null {
  if (typeof value !== "string" && typeof value !== "number") return null;
  if (!/^\d{1,10}$/.test(String(value))) return null;
  const number = Number(value);
  return number >= 1 && number <= MAX_ID ? number : null;
}
