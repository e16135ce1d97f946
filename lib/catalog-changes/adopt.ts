import { and, desc, lt, max, sql } from "drizzle-orm";
import type { Catalog, CatalogProblem, DeclaredOperation } from "@/lib/catalog/types";
import { type Database, onlyRow } from "@/lib/db/database";
import { auditEvents } from "@/lib/db/schema/audit";
import { catalogLoads } from "@/lib/db/schema/catalog";
import { tokens } from "@/lib/db/schema/tokens";
import { recordAudit } from "@/lib/governance/audit";
import { catalogActor } from "./actor";
import { lockCatalog } from "./lock";
import { isRunElsewhere, type NodeReport, registerNode } from "./nodes";
import { leftBehind } from "./rename/left-behind";
import { keepForbidding } from "./rename/rules";
import { Gains } from "./widening/gains";
import { type Meanings, meaningsOf } from "./widening/meanings";
import { unnoted } from "./widening/note";

export const LOADS_KEPT = 10;

interface Adoption {
  readonly catalog: Catalog;
  readonly operations: readonly DeclaredOperation[];
  readonly node: NodeReport;
  readonly now: Date;
}

async function recordLoad(tx: Database, { catalog, operations, node, now }: Adoption): Promise<void> {
  const [last] = await tx.select().from(catalogLoads).orderBy(desc(catalogLoads.id)).limit(1);
  const { version } = node;
  if (last?.version === version) return;

  const meanings = meaningsOf(catalog, operations);
  // While nodes take turns to change over, each version is news only the first time.
  const isNews = last && !(await isRunElsewhere(tx, node));
  const gains = isNews ? new Gains(last.meanings as Meanings, meanings) : undefined;
  const { id } = onlyRow(
    await tx
      .insert(catalogLoads)
      .values({
        version,
        meanings,
        loadedAt: now,
        lastTokenId: sql`coalesce((${tx.select({ id: max(tokens.id) }).from(tokens)}), 0)`,
        lastEventId: sql`coalesce((${tx.select({ id: max(auditEvents.id) }).from(auditEvents)}), 0)`,
        notedUntilTokenId: gains?.bundles.length || gains?.legacyScopes.length ? 0 : null,
      })
      .returning({ id: catalogLoads.id }),
  );
  const noneOwed = sql`not exists (select from catalog_loads where ${unnoted} and id < ${id})`;
  await tx.delete(catalogLoads).where(and(lt(catalogLoads.id, id - LOADS_KEPT), noneOwed));
  if (!isNews) return;
  const change = { before: { version: last.version }, after: { version, node: node.name } };
  await recordAudit(tx, catalogActor(now), [
    { action: "catalog.loaded", targetType: "instance", targetId: 0, ...change },
  ]);
}

/** All that must be stored before a node serves with a catalog. Returns why it must not, in which case nothing is. */
export function adoptCatalog(db: Database, adoption: Adoption): Promise<CatalogProblem[]> {
  const { catalog, node, now } = adoption;
  return db.transaction(async (tx) => {
    await lockCatalog(tx);
    const problems = await leftBehind(tx, catalog, now);
    if (problems.length > 0) return problems;
    await keepForbidding(tx, catalog, now);
    await recordLoad(tx, adoption);
    await registerNode(tx, node);
    return [];
  });
}
