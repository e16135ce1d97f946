import { sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";

/**
 * Makes changes to the directory take turns until the transaction ends. It guards the rules that span rows:
 * a name is a user's or a group's but not both, and the last admin or owner stays.
 */
export async function lockDirectory(tx: Database): Promise<void> {
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext('scopewright.directory'))`);
}
