import { isDeepStrictEqual } from "node:util";
import { and, eq, sql } from "drizzle-orm";
import { currentNames, renameKey } from "@/lib/catalog/renames";
import type { Catalog } from "@/lib/catalog/types";
import { catalogActor } from "@/lib/catalog-changes/actor";
import type { Database } from "@/lib/db/database";
import { catalogMigrationUndo as journal } from "@/lib/db/schema/catalog";
import { tokenRules } from "@/lib/db/schema/rules";
import { recordAudit } from "@/lib/governance/audit";
import { findRule, isGroup, readRules } from "@/lib/governance/rules";
import { lockRules } from "@/lib/tokens/lock";
import type { NameChange } from "./holders";
import { renamedNames, restoredNames } from "./name-lists";

/** What each rule forbade before, by its group's id. */
type Forbade = Record<string, readonly string[]>;
const RULES = 0;

/** Returns what the rules that changed had forbidden. */
async function rewriteRules(
  tx: Database,
  rewrite: (names: readonly string[], groupId: number | null) => string[] | undefined,
  now: Date,
): Promise<Forbade> {
  const forbade: Forbade = {};
  const changeTo = (names: readonly string[], groupId: number | null): string[] | undefined => {
    const after = rewrite(names, groupId);
    return isDeepStrictEqual(after, names) ? undefined : after;
  };
  for (const { groupId, forbiddenPermissions } of await readRules(tx)) {
    if (!changeTo(forbiddenPermissions, groupId)) continue;
    await lockRules(tx, groupId);
    const before = (await findRule(tx, groupId))?.forbiddenPermissions ?? [];
    const after = changeTo(before, groupId);
    if (!after) continue;
    await tx.update(tokenRules).set({ forbiddenPermissions: after }).where(isGroup(tokenRules.groupId, groupId));
    await recordAudit(tx, catalogActor(now), [
      {
        action: "rules.permission_renamed",
        targetType: groupId === null ? "instance" : "group",
        targetId: groupId ?? 0,
        before: { forbiddenPermissions: before },
        after: { forbiddenPermissions: after },
      },
    ]);
    forbade[String(groupId)] = before;
  }
  return forbade;
}

export async function renameInRules(tx: Database, change: NameChange, now: Date): Promise<void> {
  const undo = await rewriteRules(tx, (names) => renamedNames(names, change), now);
  if (Object.keys(undo).length === 0) return;
  await tx
    .insert(journal)
    .values({ migrationKey: renameKey(change), lineageId: RULES, undo })
    .onConflictDoUpdate({
      target: [journal.migrationKey, journal.lineageId],
      set: { undo: sql`${journal.undo} || excluded.undo` },
    });
}

/** A rule made since the rename goes back too, or it would stop forbidding when the new names are removed. */
export async function restoreInRules(tx: Database, change: NameChange, now: Date): Promise<void> {
  const [entry] = await tx
    .delete(journal)
    .where(and(eq(journal.migrationKey, renameKey(change)), eq(journal.lineageId, RULES)))
    .returning();
  const forbade = (entry?.undo ?? {}) as Forbade;
  await rewriteRules(tx, (names, groupId) => restoredNames(names, change, forbade[String(groupId)] ?? []), now);
}

/** When an old file went before its migration ran, its tokens lose the permission. Its rules must not. */
export async function keepForbidding(tx: Database, catalog: Catalog, now: Date): Promise<void> {
  if (!catalog.renames.some(({ retired }) => retired)) return;
  const successorsOfGone = (names: readonly string[]): string[] =>
    currentNames(
      catalog,
      names.filter((name) => !catalog.assignable.has(name)),
    ).filter((name) => !names.includes(name));
  await rewriteRules(
    tx,
    (names) => (successorsOfGone(names).length > 0 ? [...names, ...successorsOfGone(names)].sort() : undefined),
    now,
  );
}
