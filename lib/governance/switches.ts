import { eq, type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { instanceValues } from "@/lib/db/schema/sign-in";
import { DEFAULT_SWITCHES } from "@/lib/policy/switches";
import type { Switches } from "@/lib/policy/types";
import { type Actor, recordAudit } from "./audit";

const KEY = "switches";

const fromStored = (text: string | null | undefined): Switches => ({
  ...DEFAULT_SWITCHES,
  ...JSON.parse(text ?? "{}"),
});

/** For reading them in the same statement as a token. */
export const switchesColumn: SQL<Switches> =
  sql`coalesce((select value from instance_values where key = ${KEY}), '{}')`.mapWith(fromStored);

export async function readSwitches(db: Database): Promise<Switches> {
  const [row] = await db.select().from(instanceValues).where(eq(instanceValues.key, KEY));
  return fromStored(row?.value);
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
