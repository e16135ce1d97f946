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
  await lockLineageIds(
    tx,
    rows.map(({ id }) => id),
  );
}

/** Lowest first, so that two transactions cannot each wait for the other. */
export async function lockLineageIds(tx: Database, lineageIds: readonly number[]): Promise<void> {
  if (lineageIds.length === 0) return;
  const ascending = `{${lineageIds.toSorted((a, b) => a - b)}}`;
  await tx.execute(
    sql`select pg_advisory_xact_lock(hashtext('scopewright.token'), id) from unnest(${ascending}::text::integer[]) id`,
  );
}

/** The same for the rules of one group; null stands for the instance. */
export async function lockRules(tx: Database, groupId: number | null): Promise<void> {
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext('scopewright.rules'), ${groupId ?? 0}::integer)`);
}
