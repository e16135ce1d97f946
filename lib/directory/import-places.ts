import { eq } from "drizzle-orm";
import { inBatches } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import type { PlaceType } from "@/lib/policy/types";
import { createdEvent } from "./create-place";
import type { PlaceEntry } from "./directory-file";
import { externalIdCheck, type IdCheck } from "./import-external-ids";
import { changesTo, type ImportRun } from "./import-run";
import { type Home, positionIn, slugOf } from "./position";

type NewPlace = typeof places.$inferInsert;

export interface ListedPlace extends PlaceEntry {
  readonly type: PlaceType;
  /** Where the file has it, for messages. */
  readonly label: string;
}

const depthOf = (entry: ListedPlace): number => entry.path.split("/").length;

/** What the path says holds the place, or what is wrong. */
function homeOf(run: ImportRun, path: string): { home: Home } | { problem: string } {
  const slash = path.lastIndexOf("/");
  if (slash < 0) return { home: "top" };
  const parentPath = path.slice(0, slash);
  const group = run.places.get(parentPath.toLowerCase());
  if (group?.type === "group") return { home: { group } };
  if (group) return { problem: `lies inside ${parentPath}, which is a project` };
  const person = run.users.get(parentPath.toLowerCase());
  return person
    ? { home: { person } }
    : { problem: `lies inside ${parentPath}, which does not exist; add it under groups` };
}

/** The row to insert, or what is wrong. */
function newRow(
  run: ImportRun,
  { type, path, name, description, visibility, external_id }: ListedPlace,
): NewPlace | string {
  const within = homeOf(run, path);
  if ("problem" in within) return within.problem;
  const position = positionIn(within.home, type, slugOf(path));
  if (typeof position === "string") return position;
  if (run.users.has(path.toLowerCase())) return "has the name of a user";
  return { ...position, type, name: name ?? slugOf(path), description, visibility, externalId: external_id };
}

async function update(
  run: ImportRun,
  stored: PlaceRow,
  { name, description, visibility, external_id }: ListedPlace,
): Promise<void> {
  const changes = changesTo(stored, { name, description, visibility, externalId: external_id });
  if (!changes) return;
  await run.tx.update(places).set(changes.after).where(eq(places.id, stored.id));
  run.events.push({ action: `${stored.type}.updated`, targetType: stored.type, targetId: stored.id, ...changes });
}

async function create(run: ImportRun, rows: NewPlace[]): Promise<void> {
  for (const place of await run.tx.insert(places).values(rows).returning()) {
    run.places.set(place.fullPath.toLowerCase(), place);
    run.events.push(createdEvent(place));
  }
}

/** Level by level from the top, so that the file's order does not matter. */
export async function importPlaces(run: ImportRun, entries: readonly ListedPlace[]): Promise<void> {
  const seen = new Set<string>();
  const checkOf = (type: PlaceType): IdCheck =>
    externalIdCheck(
      [...run.places].filter(([, place]) => place.type === type).map(([key, { externalId }]) => [key, externalId]),
    );
  const idChecks = { group: checkOf("group"), project: checkOf("project") };
  for (const depth of [...new Set(entries.map(depthOf))].sort((a, b) => a - b)) {
    const rows: NewPlace[] = [];
    for (const entry of entries.filter((candidate) => depthOf(candidate) === depth)) {
      const key = entry.path.toLowerCase();
      const stored = run.places.get(key);
      const idProblem = idChecks[entry.type](key, entry.external_id);
      if (seen.has(key)) run.problems.push(`${entry.label} is listed twice`);
      else if (idProblem) run.problems.push(`${entry.label} ${idProblem}`);
      else if (stored && stored.type !== entry.type)
        run.problems.push(`${entry.label} already exists as a ${stored.type}`);
      else if (stored) await update(run, stored, entry);
      else {
        const row = newRow(run, entry);
        if (typeof row === "string") run.problems.push(`${entry.label} ${row}`);
        else rows.push(row);
      }
      seen.add(key);
    }
    for (const batch of inBatches(rows)) await create(run, batch);
  }
}
