import { desc } from "drizzle-orm";
import { z } from "zod";
import type { Services } from "@/lib/api/services";
import type { Rename } from "@/lib/catalog/types";
import { LOADS_KEPT } from "@/lib/catalog-changes/adopt";
import { type Node, nodesLacking, readNodes } from "@/lib/catalog-changes/nodes";
import { type Progress, progressOf } from "@/lib/catalog-changes/rename/run";
import { versionOf } from "@/lib/catalog-changes/version";
import { catalogLoads, catalogMigrations } from "@/lib/db/schema/catalog";

const problems = z.array(z.object({ file: z.string(), message: z.string(), fix: z.string(), unsafe: z.boolean() }));

const migrationSchema = z.object({
  file: z.string(),
  from: z.string(),
  to: z.array(z.string()),
  reversed: z.boolean(),
  state: z
    .enum(["waiting", "queued", "running", "finished", "retired"])
    .describe("`waiting` is for the nodes in `waiting_for`. `retired` means that one of its sides has been removed."),
  done: z.int().describe("In tokens, dead ones included."),
  total: z.int(),
  skipped: z.int().describe("Tokens that a reversal left with the new names, as the old one would give them more."),
  waiting_for: z.array(z.string()),
  started_at: z.iso.datetime().nullable(),
  finished_at: z.iso.datetime().nullable(),
});
export type MigrationJson = z.output<typeof migrationSchema>;

export const statusSchema = z.object({
  version: z.string().describe("Of the node that answers."),
  assignable_permissions: z.int(),
  raw_permissions: z.int(),
  problems,
  nodes: z.array(
    z.object({
      id: z.string(),
      name: z.string(),
      answering: z.boolean(),
      version: z.string(),
      loaded_at: z.iso.datetime(),
      seen_at: z.iso.datetime(),
      silent: z.boolean(),
      reload_asked: z.boolean(),
      refusal: z.object({ at: z.iso.datetime(), problems }).nullable().describe("Of its last reload."),
    }),
  ),
  migrations: z.array(migrationSchema),
  loads: z
    .array(
      z.object({
        id: z.int(),
        version: z.string(),
        loaded_at: z.iso.datetime(),
        widened_tokens: z.int(),
        counting: z.boolean().describe("More widened tokens may yet be found."),
      }),
    )
    .describe("The latest changes of catalog, newest first."),
});
export type CatalogStatusJson = z.output<typeof statusSchema>;

function stateOf({ retired }: Rename, progress: Progress | undefined, waits: boolean): MigrationJson["state"] {
  if (retired) return "retired";
  if (progress?.finishedAt) return "finished";
  if (waits) return "waiting";
  return progress ? "running" : "queued";
}

function migrationJson(rename: Rename, progress: Progress | undefined, nodes: readonly Node[]): MigrationJson {
  const lacking = nodesLacking(nodes, rename).map(({ name }) => name);
  const state = stateOf(rename, progress, lacking.length > 0);
  const { done = 0, total = 0, skipped = 0 } = progress ?? {};
  return {
    file: rename.file,
    from: rename.from,
    to: [...rename.to],
    reversed: rename.reversed,
    state,
    done,
    total: Math.max(done, total),
    skipped,
    waiting_for: state === "waiting" ? lacking : [],
    started_at: progress?.startedAt.toISOString() ?? null,
    finished_at: progress?.finishedAt?.toISOString() ?? null,
  };
}

export async function catalogStatus({ db, catalog, problems, node }: Services): Promise<CatalogStatusJson> {
  const nodes = await readNodes(db);
  const progress = await db.select().from(catalogMigrations);
  const { id, version, loadedAt, widenedTokens, notedUntilTokenId } = catalogLoads;
  const loads = await db
    .select({ id, version, loadedAt, widenedTokens, notedUntilTokenId })
    .from(catalogLoads)
    .orderBy(desc(id))
    .limit(LOADS_KEPT);
  return {
    version: versionOf(catalog),
    assignable_permissions: catalog.assignable.size,
    raw_permissions: catalog.raw.size,
    problems: [...problems],
    nodes: nodes.map((each) => ({
      id: each.id,
      name: each.name,
      answering: each.id === node.id,
      version: each.version,
      loaded_at: each.loadedAt.toISOString(),
      seen_at: each.seenAt.toISOString(),
      silent: each.silent,
      reload_asked: each.reloadAsked,
      refusal: each.refusal && { at: each.refusal.at, problems: [...each.refusal.problems] },
    })),
    migrations: catalog.renames.map((rename) => migrationJson(rename, progressOf(progress, rename), nodes)).reverse(),
    loads: loads.map((load) => ({
      id: load.id,
      version: load.version,
      loaded_at: load.loadedAt.toISOString(),
      widened_tokens: load.widenedTokens,
      counting: load.notedUntilTokenId !== null,
    })),
  };
}
