import { and, desc, eq, gte, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { permissionUses, recentCalls } from "@/lib/db/schema/usage";
import { addDays, daysBetween } from "@/lib/tokens/days";
import { RECENT_CALLS_KEPT } from "./limits";

export interface Calls {
  readonly allowed: number;
  readonly denied: number;
}

export type RecentCall = typeof recentCalls.$inferSelect;

const { calls, outcome, day, operation } = permissionUses;
const SUMS = {
  allowed: sql`coalesce(sum(${calls}) filter (where ${outcome} = 'allowed'), 0)`.mapWith(Number),
  denied: sql`coalesce(sum(${calls}) filter (where ${outcome} <> 'allowed'), 0)`.mapWith(Number),
};
const since = (lineageId: number, firstDay: string) => and(eq(permissionUses.lineageId, lineageId), gte(day, firstDay));

/** Every day from the first to the last, quiet ones included. */
export async function dailyCalls(
  db: Database,
  lineageId: number,
  firstDay: string,
  lastDay: string,
): Promise<(Calls & { day: string })[]> {
  const rows = await db
    .select({ day, ...SUMS })
    .from(permissionUses)
    .where(since(lineageId, firstDay))
    .groupBy(day);
  const byDay = new Map(rows.map((row) => [row.day, row]));
  return Array.from({ length: daysBetween(firstDay, lastDay) + 1 }, (_, index) => addDays(firstDay, index)).map(
    (each) => byDay.get(each) ?? { day: each, allowed: 0, denied: 0 },
  );
}

/** The busiest first. */
export function callsByOperation(
  db: Database,
  lineageId: number,
  firstDay: string,
): Promise<(Calls & { operation: string })[]> {
  return db
    .select({ operation, ...SUMS })
    .from(permissionUses)
    .where(since(lineageId, firstDay))
    .groupBy(operation)
    .having(sql`sum(${calls}) > 0`)
    .orderBy(sql`sum(${calls}) desc`, operation);
}

/** Newest first. */
export function readRecentCalls(db: Database, lineageId: number, from: Date): Promise<RecentCall[]> {
  return db
    .select()
    .from(recentCalls)
    .where(and(eq(recentCalls.lineageId, lineageId), gte(recentCalls.at, from)))
    .orderBy(desc(recentCalls.at), desc(recentCalls.id))
    .limit(RECENT_CALLS_KEPT);
}
