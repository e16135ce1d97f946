import { eq, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { instanceValues } from "@/lib/db/schema/sign-in";
import { DEFAULT_SWITCHES } from "@/lib/policy/switches";
import type { Switches } from "@/lib/policy/types";
import { type Actor, recordAudit } from "./audit";

const KEY = "switches";

export const switchesFrom = (text: string | null | undefined): Switches => ({
  ...DEFAULT_SWITCHES,
  ...JSON.parse(text ?? "{}"),
});

export async function readSwitches(db: Database): Promise<Switches> {
  const [row] = await db.select().from(instanceValues).where(eq(instanceValues.key, KEY));
  return switchesFrom(row?.value);
}

export function changeSwitches(db: Database, change: (current: Switches) => Switches, actor: Actor): Promise<Switches> {
  return db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('scopewright.switches'))`);
    const before = await readSwitches(tx);
    const after = change(before);
    const value = JSON.stringify(after);
    if (value === JSON.stringify(before)) return before;
    await tx
      .insert(instanceValues)
      .values({ key: KEY, value })
      .onConflictDoUpdate({ target: instanceValues.key, set: { value } });
    await recordAudit(tx, actor, [{ action: "instance.updated", targetType: "instance", targetId: 0, before, after }]);
    return after;
  });
}
