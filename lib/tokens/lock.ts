import { inArray, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";

/**
 * Makes changes to these tokens' lineages take turns until the transaction ends. A row lock would not do:
 * a revocation that waited on it would miss the successor which a rotation had just added.
 */
export async function lockLineages(tx: Database, tokenIds: readonly number[]): Promise<void> {
  const rows = await tx
    .selectDistinct({ id: tokens.lineageId })
    .from(tokens)
    .where(inArray(tokens.id, [...tokenIds]))
    .orderBy(tokens.lineageId);
  for (const { id } of rows)
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('scopewright.token'), ${id}::integer)`);
}
