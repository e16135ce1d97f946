import { and, eq, gt, max } from "drizzle-orm";
import { renameKey } from "@/lib/catalog/renames";
import type { Catalog, Rename } from "@/lib/catalog/types";
import { catalogActor } from "@/lib/catalog-changes/actor";
import { nodesLacking, readNodes } from "@/lib/catalog-changes/nodes";
import { type Database, onlyRow } from "@/lib/db/database";
import { catalogMigrations, catalogMigrationUndo } from "@/lib/db/schema/catalog";
import { tokens } from "@/lib/db/schema/tokens";
import { recordAudit } from "@/lib/governance/audit";
import { renameBatch, restoreBatch } from "./batch";
import { countAwaiting } from "./holders";
import { renameInRules, restoreInRules } from "./rules";

export type Progress = typeof catalogMigrations.$inferSelect;

const SOONEST_CHECK_MS = 5_000;
const LATEST_CHECK_MS = 10 * 60_000;

/** Reversals come first, the latest first, since each undoes its rename on top of the ones before. */
function inOrder({ renames }: Catalog): Rename[] {
  const live = renames.filter(({ retired }) => !retired);
  return [...live.filter(({ reversed }) => reversed).reverse(), ...live.filter(({ reversed }) => !reversed)];
}

/** Undefined when it has not started in the direction that its file gives. */
export const progressOf = (all: readonly Progress[], rename: Rename): Progress | undefined =>
  all.find(({ key, reversed }) => key === renameKey(rename) && reversed === rename.reversed);

const update = (tx: Database, { key }: Progress, values: Partial<Progress>) =>
  tx.update(catalogMigrations).set(values).where(eq(catalogMigrations.key, key));

const note = (tx: Database, action: string, { from, to, reversed }: Rename, now: Date): Promise<void> =>
  recordAudit(tx, catalogActor(now), [{ action, targetType: "instance", targetId: 0, after: { from, to, reversed } }]);

async function start(tx: Database, catalog: Catalog, rename: Rename, now: Date): Promise<void> {
  const key = renameKey(rename);
  await (rename.reversed ? restoreInRules : renameInRules)(tx, rename, now);
  const toUndo = and(eq(catalogMigrationUndo.migrationKey, key), gt(catalogMigrationUndo.lineageId, 0));
  const row: Progress = {
    key,
    oldName: rename.from,
    newNames: [...rename.to],
    permissions: [...(catalog.assignable.get(rename.from)?.permissions ?? [])],
    reversed: rename.reversed,
    doneUntilLineageId: 0,
    done: 0,
    skipped: 0,
    total: rename.reversed
      ? Number(await tx.$count(catalogMigrationUndo, toUndo))
      : (await countAwaiting(tx, rename)).tokens,
    startedAt: now,
    finishedAt: null,
    checkedAt: null,
  };
  await tx.insert(catalogMigrations).values(row).onConflictDoUpdate({ target: catalogMigrations.key, set: row });
  await note(tx, "catalog.migration_started", rename, now);
}

/** Whatever took the old name behind the cursor, such as a rule saved from a page that was open, needs another pass. */
async function finishOrGoRound(tx: Database, rename: Rename, progress: Progress, now: Date): Promise<void> {
  if (!rename.reversed) await renameInRules(tx, rename, now);
  const left = rename.reversed ? 0 : (await countAwaiting(tx, rename)).tokens;
  const total = progress.done + left;
  if (left > 0) await update(tx, progress, { total, doneUntilLineageId: 0, finishedAt: null });
  else await update(tx, progress, { total, finishedAt: progress.finishedAt ?? now, checkedAt: now });
  if (left === 0 && !progress.finishedAt) await note(tx, "catalog.migration_finished", rename, now);
}

async function advance(tx: Database, rename: Rename, progress: Progress, now: Date): Promise<void> {
  const after = progress.doneUntilLineageId;
  const { last } = onlyRow(await tx.select({ last: max(tokens.lineageId) }).from(tokens));
  const batch =
    progress.done < progress.total &&
    after < (last ?? 0) &&
    (await (rename.reversed ? restoreBatch : renameBatch)(tx, rename, after, now));
  if (!batch) return finishOrGoRound(tx, rename, progress, now);
  await update(tx, progress, {
    doneUntilLineageId: batch.untilLineageId,
    done: progress.done + batch.done,
    skipped: progress.skipped + batch.skipped,
  });
}

/** Checks read whole tables, so they grow rarer. */
function checkIsDue({ reversed, finishedAt, checkedAt }: Progress, now: Date): boolean {
  if (reversed || !finishedAt || !checkedAt) return false;
  const waitMs = Math.min(LATEST_CHECK_MS, Math.max(SOONEST_CHECK_MS, checkedAt.getTime() - finishedAt.getTime()));
  return now.getTime() >= checkedAt.getTime() + waitMs;
}

/**
 * Does the next piece of the first migration that has work, under the catalog's lock. Its progress is saved in the same
 * transaction, so a crash at any point neither loses nor repeats any. Returns false when there was nothing to do.
 */
export async function stepMigrations(tx: Database, catalog: Catalog, now: Date): Promise<boolean> {
  const [all, nodes] = [await tx.select().from(catalogMigrations), await readNodes(tx)];
  for (const rename of inOrder(catalog)) {
    const progress = progressOf(all, rename);
    const mayRun = nodesLacking(nodes, rename).length === 0;
    if (progress?.finishedAt && !(mayRun && checkIsDue(progress, now))) continue;
    if (!mayRun) return false;
    if (!progress) await start(tx, catalog, rename, now);
    else await (progress.finishedAt ? finishOrGoRound : advance)(tx, rename, progress, now);
    return true;
  }
  return false;
}
