import { setTimeout as sleep } from "node:timers/promises";
import { eq, sql } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";

// A token that rotates itself gets its reply only once rival calls have stopped coming. Its successor is settled from
// then. A call that arrived sooner was sent before anyone knew the new secret: it lost a race, and is no reuse.

const QUIET_MS = 500;
const LONGEST_HOLD_MS = 5_000;

/** Stands until the reply is sent, and for good if the node dies first. */
export const latestSettling = (now: Date): Date => new Date(now.getTime() + 2 * LONGEST_HOLD_MS);

export async function countRival(db: Database, successorId: number): Promise<void> {
  await db
    .update(tokens)
    .set({ rivals: sql`${tokens.rivals} + 1` })
    .where(eq(tokens.id, successorId));
}

/** Before any reply that holds the successor's secret. `now` is the request's time, and `startedMs` its `performance.now()`. */
export async function holdUntilSettled(db: Database, successorId: number, now: Date, startedMs: number): Promise<void> {
  const successor = eq(tokens.id, successorId);
  const elapsedMs = (): number => performance.now() - startedMs;
  let [before, rivals] = [-1, 0];
  while (rivals !== before && (before < 0 || elapsedMs() < LONGEST_HOLD_MS)) {
    await sleep(QUIET_MS);
    [before, rivals] = [
      rivals,
      onlyRow(await db.select({ rivals: tokens.rivals }).from(tokens).where(successor)).rivals,
    ];
  }
  const settledAt = new Date(now.getTime() + elapsedMs()).toISOString();
  await db
    .update(tokens)
    .set({ settledAt: sql`least(${tokens.settledAt}, ${settledAt}::timestamptz)` })
    .where(successor);
}
