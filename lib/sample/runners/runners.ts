import { and, arrayContains, asc, eq, getTableColumns, inArray, isNull, or, type SQL, sql } from "drizzle-orm";
import type { BoundaryReference } from "@/lib/api/authorization";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import { toId } from "@/lib/db/columns";
import { type Database, onlyRow } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { type RunnerRow, runners } from "@/lib/db/schema/sample-ci";
import { found } from "@/lib/errors/app-error";
import type { PlaceType } from "@/lib/policy/types";
import { type Access, atPlaceWhere } from "@/lib/sample/access";

export interface Runner extends RunnerRow {
  readonly level: PlaceType | "instance";
}

export interface RunnerFilter extends PageRequest {
  readonly level?: Runner["level"];
  readonly paused?: boolean;
  readonly tags?: string[];
}

export type RunnerFields = Partial<Pick<RunnerRow, "description" | "paused" | "runUntagged" | "tags">>;

const level = sql<Runner["level"]>`coalesce(
  (select home.type from places home where home.id = sample_runners.place_id), 'instance')`;
const columns = { ...getTableColumns(runners), level };

function runnerAt(boundary: FoundBoundary, id: number): SQL | undefined {
  if (boundary.type === "user") return sql`false`;
  return and(eq(runners.id, id), "id" in boundary ? eq(runners.placeId, boundary.id) : isNull(runners.placeId));
}

/** Where a runner belongs, which is the boundary of anything done to it. */
export async function runnerBoundary(db: Database, id: unknown): Promise<BoundaryReference | null> {
  const [runner] = await db
    .select(columns)
    .from(runners)
    .where(eq(runners.id, toId(id) ?? 0));
  if (!runner) return null;
  if (runner.placeId === null) return { type: "instance" };
  return runner.level === "instance" ? null : { type: runner.level, id: runner.placeId };
}

/** Runners of projects and groups. */
const OWNED: SQL = sql`${runners.placeId} is not null`;

/** Runners that could take a place's jobs: its own, those of the groups above, and the instance's. */
const serving = (place: PlaceRow): SQL | undefined =>
  or(isNull(runners.placeId), inArray(runners.placeId, [...place.ancestorIds, place.id]));

/** Those that serve a place, those of every project and group, or all. */
export type RunnersAmong = PlaceRow | "owned" | "all";

/** Of the runners `among`, those that the caller could read one by one, each at its own boundary. */
export async function listRunners(
  db: Database,
  access: Access,
  among: RunnersAmong,
  filter: RunnerFilter,
): Promise<Page<Runner>> {
  const atPlace = typeof among !== "string";
  const { permitted } = atPlace ? access.unnoted : access;
  const { check } = among === "all" ? access : access.unnoted;
  const readable = or(
    atPlaceWhere(runners.placeId, or(permitted("project", ["read_runner"]), permitted("group", ["read_runner"]))),
    check(["read_runner"], { type: "instance" }).allowed ? isNull(runners.placeId) : undefined,
  );
  const where = and(
    readable,
    atPlace ? serving(among) : among === "owned" ? OWNED : undefined,
    filter.level && eq(level, filter.level),
    filter.paused === undefined ? undefined : eq(runners.paused, filter.paused),
    filter.tags?.length ? arrayContains(runners.tags, filter.tags) : undefined,
  );
  const query = db.select(columns).from(runners).where(where).orderBy(asc(runners.id));
  const page = await paginate(filter, query, db.$count(runners, where));
  if (!atPlace) return page;
  // A place's list reaches upward, so the log names just the homes whose runners showed or were counted.
  const homes =
    page.total > page.items.length
      ? await db.selectDistinct({ placeId: runners.placeId }).from(runners).where(where)
      : page.items;
  for (const { placeId: id } of homes)
    if (id !== among.id)
      access.counter.relied(["read_runner"], id === null ? { type: "instance" } : { type: "group", id });
  return page;
}

export async function getRunner(db: Database, boundary: FoundBoundary, id: number): Promise<Runner> {
  return found((await db.select(columns).from(runners).where(runnerAt(boundary, id)))[0]);
}

export async function createRunner(
  db: Database,
  boundary: FoundBoundary,
  fields: RunnerFields,
  now: Date,
): Promise<Runner> {
  const row = { ...fields, placeId: "id" in boundary ? boundary.id : null, createdAt: now };
  return onlyRow(await db.insert(runners).values(row).returning(columns));
}

export async function updateRunner(
  db: Database,
  boundary: FoundBoundary,
  id: number,
  changes: RunnerFields,
): Promise<Runner> {
  return found((await db.update(runners).set(changes).where(runnerAt(boundary, id)).returning(columns))[0]);
}

export async function deleteRunner(db: Database, boundary: FoundBoundary, id: number): Promise<void> {
  found((await db.delete(runners).where(runnerAt(boundary, id)).returning())[0]);
}
