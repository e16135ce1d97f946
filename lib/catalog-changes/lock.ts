import { sql } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";

const KEY = sql`hashtext('scopewright.catalog')`;

/** Loading a catalog, and each batch of background work, take turns across all nodes until the transaction ends. */
export async function lockCatalog(tx: Database): Promise<void> {
  await tx.execute(sql`select pg_advisory_xact_lock(${KEY})`);
}

export async function tryLockCatalog(tx: Database): Promise<boolean> {
  return onlyRow(await tx.select({ got: sql<boolean>`got` }).from(sql`pg_try_advisory_xact_lock(${KEY}) got`)).got;
}
