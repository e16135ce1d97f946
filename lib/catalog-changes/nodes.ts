import { and, eq, getTableColumns, ne, sql } from "drizzle-orm";
import { renameKey } from "@/lib/catalog/renames";
import type { Catalog, CatalogProblem, Rename } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { catalogNodes } from "@/lib/db/schema/catalog";

// Nodes' clocks may differ, so every time here is the database's.

/** A node that has been silent this long is taken for dead. */
export const LAPSE_SECONDS = 30;
const LAPSE = sql.raw(`interval '${LAPSE_SECONDS} seconds'`);
const BREAK = sql`interval '15 seconds'`;

export interface Refusal {
  readonly at: string;
  readonly problems: readonly CatalogProblem[];
}

/** What a node says of itself. */
export interface NodeReport {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly migrations: string[];
  readonly refusal: Refusal | null;
}

export interface Node extends NodeReport {
  readonly loadedAt: Date;
  readonly seenAt: Date;
  readonly reloadAsked: boolean;
  readonly silent: boolean;
}

const markOf = (rename: Rename): string => `${renameKey(rename)}:${rename.reversed ? "reversed" : "forward"}`;

/** The migrations that all of these catalogs agree on. */
export function migrationsKnownTo(catalogs: readonly Catalog[]): string[] {
  const [first = [], ...others] = catalogs.map(({ renames }) => renames.filter((each) => !each.retired).map(markOf));
  return first.filter((mark) => others.every((marks) => marks.includes(mark)));
}

export const nodesLacking = (nodes: readonly Node[], rename: Rename): Node[] =>
  nodes.filter(({ migrations }) => !migrations.includes(markOf(rename)));

export function readNodes(db: Database): Promise<Node[]> {
  return db
    .select({
      ...getTableColumns(catalogNodes),
      refusal: sql<Refusal | null>`refusal`,
      silent: sql<boolean>`seen_at < now() - ${BREAK}`,
    })
    .from(catalogNodes)
    .orderBy(catalogNodes.name, catalogNodes.id);
}

const reported = (report: NodeReport) => ({
  ...report,
  seenAt: sql`now()`,
  steadySince: sql`case when catalog_nodes.seen_at < now() - ${BREAK} then now() else catalog_nodes.steady_since end`,
});

export async function registerNode(tx: Database, report: NodeReport): Promise<void> {
  await tx
    .insert(catalogNodes)
    .values({ ...report, loadedAt: sql`now()`, seenAt: sql`now()`, steadySince: sql`now()` })
    .onConflictDoUpdate({ target: catalogNodes.id, set: { ...reported(report), loadedAt: sql`now()` } });
}

/** Says that the node lives, and learns whether the others had given it up, or an admin wants it to reload. */
export async function reportNode(db: Database, report: NodeReport): Promise<"fine" | "given_up" | "reload"> {
  const own = eq(catalogNodes.id, report.id);
  const [row] = await db
    .update(catalogNodes)
    .set(reported(report))
    .where(own)
    .returning({ reloadAsked: catalogNodes.reloadAsked, steady: sql<boolean>`steady_since < now() - ${LAPSE}` });
  if (!row) return "given_up";
  // After an outage of the database every node looks dead, so only one that has itself been heard may judge.
  if (row.steady) await db.delete(catalogNodes).where(sql`seen_at < now() - ${LAPSE}`);
  if (!row.reloadAsked) return "fine";
  await db.update(catalogNodes).set({ reloadAsked: false }).where(own);
  return "reload";
}

export async function saveRefusal(db: Database, id: string, refusal: Refusal): Promise<void> {
  await db.update(catalogNodes).set({ refusal }).where(eq(catalogNodes.id, id));
}

export async function askOthersToReload(db: Database, ownId: string): Promise<void> {
  await db.update(catalogNodes).set({ reloadAsked: true }).where(ne(catalogNodes.id, ownId));
}

export async function isRunElsewhere(db: Database, { id, version }: NodeReport): Promise<boolean> {
  const others = and(ne(catalogNodes.id, id), eq(catalogNodes.version, version), sql`seen_at > now() - ${BREAK}`);
  return Number(await db.$count(catalogNodes, others)) > 0;
}

/** With no id, all of them. */
export async function forgetNodes(db: Database, id?: string): Promise<void> {
  await db.delete(catalogNodes).where(id === undefined ? undefined : eq(catalogNodes.id, id));
}
