import { and, eq, gt, inArray, sql } from "drizzle-orm";
import { renameKey } from "@/lib/catalog/renames";
import { recordOnTokens } from "@/lib/catalog-changes/actor";
import type { Database } from "@/lib/db/database";
import { catalogMigrationUndo as journal } from "@/lib/db/schema/catalog";
import { lockLineageIds } from "@/lib/tokens/lock";
import { awaitingLineages, type NameChange } from "./holders";
import { type Lineage, listsOf, readLineages, saveLineages } from "./lineages";
import { type Rewrites, renameLists, restoreLists, type Undo } from "./name-lists";

/** Lineages in one transaction. An edit of one of them waits for it; a call made with one does not. */
export const BATCH = 250;

export interface BatchResult {
  readonly untilLineageId: number;
  readonly done: number;
  readonly skipped: number;
}

async function save(
  tx: Database,
  changed: readonly { lineage: Lineage; rewrites: Rewrites }[],
  names: { readonly before: readonly string[]; readonly after: readonly string[] },
  now: Date,
): Promise<void> {
  await saveLineages(tx, changed);
  const touched = changed.flatMap(({ lineage, rewrites }) =>
    listsOf(lineage).some((l) => l.kind === "scope" && l.tokenId === lineage.liveTokenId && rewrites.has(l.key))
      ? (lineage.liveTokenId ?? [])
      : [],
  );
  const change = { before: { permissions: names.before }, after: { permissions: names.after } };
  await recordOnTokens(
    tx,
    "token.permission_renamed",
    touched.map((tokenId) => ({ tokenId, ...change })),
    now,
  );
}

export async function renameBatch(tx: Database, change: NameChange, after: number, now: Date): Promise<BatchResult> {
  const untilLineageId = after + BATCH;
  const within = sql`lineage_id > ${after} and lineage_id <= ${untilLineageId}::bigint`;
  const found = await tx
    .select({ id: sql<number>`lineage_id` })
    .from(sql`(${awaitingLineages(change, within)}) awaiting`);
  const ids = found.map(({ id }) => id);
  if (ids.length === 0) return { untilLineageId, done: 0, skipped: 0 };

  await lockLineageIds(tx, ids);
  const migrationKey = renameKey(change);
  const earlier = await tx
    .select()
    .from(journal)
    .where(and(eq(journal.migrationKey, migrationKey), inArray(journal.lineageId, ids)));
  const undoOf = new Map(earlier.map(({ lineageId, undo }) => [lineageId, undo as Undo]));
  const changed = (await readLineages(tx, ids)).map((lineage) => ({
    lineage,
    ...renameLists(listsOf(lineage), change, undoOf.get(lineage.id)),
  }));
  await save(tx, changed, { before: [change.from], after: change.to }, now);
  const entries = JSON.stringify(changed.map(({ lineage: { id }, undo }) => ({ id, undo })));
  await tx.execute(sql`insert into ${journal} (migration_key, lineage_id, undo)
    select ${migrationKey}::text, id, undo from jsonb_to_recordset(${entries}::text::jsonb) as entry(id integer, undo jsonb)
    on conflict (migration_key, lineage_id) do update set undo = excluded.undo`);
  return { untilLineageId, done: ids.length, skipped: 0 };
}

/** Undefined when nothing is left to put back. */
export async function restoreBatch(
  tx: Database,
  change: NameChange,
  after: number,
  now: Date,
): Promise<BatchResult | undefined> {
  const own = eq(journal.migrationKey, renameKey(change));
  const entries = await tx
    .select()
    .from(journal)
    .where(and(own, gt(journal.lineageId, after)))
    .orderBy(journal.lineageId)
    .limit(BATCH);
  const ids = entries.map(({ lineageId }) => lineageId);
  const untilLineageId = ids.at(-1);
  if (untilLineageId === undefined) return undefined;

  await lockLineageIds(tx, ids);
  const changed = (await readLineages(tx, ids)).map((lineage, i) => ({
    lineage,
    ...restoreLists(listsOf(lineage), change, entries[i]?.undo as Undo),
  }));
  await save(tx, changed, { before: change.to, after: [change.from] }, now);
  await tx.delete(journal).where(and(own, inArray(journal.lineageId, ids)));
  return { untilLineageId, done: ids.length, skipped: changed.filter(({ whole }) => !whole).length };
}
