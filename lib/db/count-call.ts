import { lte, sql } from "drizzle-orm";
import { type Database, onlyRow } from "./database";
import { rateWindows } from "./schema/rate-windows";

export interface Allowance {
  readonly key: string;
  readonly most: number;
  readonly windowMs: number;
}

/**
 * Counts one call in a window that opens with the first. Returns null within the allowance, else the seconds to wait.
 * The count is in the database, so it is exact across nodes.
 */
export async function countCall(db: Database, { key, most, windowMs }: Allowance, now: Date): Promise<number | null> {
  const isOver = lte(rateWindows.resetsAt, now);
  const { count, resetsAt } = onlyRow(
    await db
      .insert(rateWindows)
      .values({ key, count: 1, resetsAt: new Date(now.getTime() + windowMs) })
      .onConflictDoUpdate({
        target: rateWindows.key,
        set: {
          count: sql`case when ${isOver} then 1 else ${rateWindows.count} + 1 end`,
          resetsAt: sql`case when ${isOver} then excluded.resets_at else ${rateWindows.resetsAt} end`,
        },
      })
      .returning(),
  );
  return count <= most ? null : Math.max(1, Math.ceil((resetsAt.getTime() - now.getTime()) / 1000));
}

/** For callers whose keys a stranger can choose, so that the table stays small. */
export async function sweepWindows(db: Database, now: Date): Promise<void> {
  await db.delete(rateWindows).where(lte(rateWindows.resetsAt, now));
}
