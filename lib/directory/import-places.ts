import { eq } from "drizzle-orm";
import { inBatches } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import type { PlaceType } from "@/lib/policy/types";
import type { PlaceEntry } from "./directory-file";
import { changesTo, type ImportRun } from "./import-run";

export const MAX_GROUP_DEPTH = 20;

type NewPlace = typeof places.$inferInsert;

export interface ListedPlace extends PlaceEntry {
  readonly type: PlaceType;
  /** Where the file has it, for messages. */
  readonly label: string;
}

const depthOf = (entry: ListedPlace): number => entry.path.split("/").length;

/** The row to insert, or what is wrong. */
function newRow(run: ImportRun, entry: ListedPlace): NewPlace | string {
  const slash = entry.path.lastIndexOf("/");
  const slug = entry.path.slice(slash + 1);
  const row = {
    type: entry.type,
    name: entry.name ?? slug,
    description: entry.description,
    visibility: entry.visibility,
  };
  if (entry.type === "group" && depthOf(entry) > MAX_GROUP_DEPTH)
    return `is nested too deep (the limit is ${MAX_GROUP_DEPTH} groups)`;
  if (slash < 0) {
    if (entry.type === "project") return `needs a group or a username in front, as in my-group/${slug}`;
    return run.users.has(slug.toLowerCase()) ? "has the name of a user" : { ...row, fullPath: slug, ancestorIds: [] };
  }

  const parentPath = entry.path.slice(0, slash);
  const parent = run.places.get(parentPath.toLowerCase());
  if (parent?.type === "group") {
    return {
      ...row,
      fullPath: `${parent.fullPath}/${slug}`,
      parentId: parent.id,
      ancestorIds: [...parent.ancestorIds, parent.id],
    };
  }
  if (parent) return `lies inside ${parentPath}, which is a project`;
  const owner = run.users.get(parentPath.toLowerCase());
  if (!owner) return `lies inside ${parentPath}, which does not exist; add it under groups`;
  if (entry.type === "group") return `lies inside ${parentPath}, a personal namespace, which holds only projects`;
  return { ...row, fullPath: `${owner.username}/${slug}`, ownerUserId: owner.id, ancestorIds: [] };
}

async function update(run: ImportRun, stored: PlaceRow, { name, description, visibility }: ListedPlace): Promise<void> {
  const changes = changesTo(stored, { name, description, visibility });
  if (!changes) return;
  await run.tx.update(places).set(changes.after).where(eq(places.id, stored.id));
  run.events.push({ action: `${stored.type}.updated`, targetType: stored.type, targetId: stored.id, ...changes });
}

async function create(run: ImportRun, rows: NewPlace[]): Promise<void> {
  for (const place of await run.tx.insert(places).values(rows).returning()) {
    run.places.set(place.fullPath.toLowerCase(), place);
    const after = { fullPath: place.fullPath, visibility: place.visibility };
    run.events.push({ action: `${place.type}.created`, targetType: place.type, targetId: place.id, after });
  }
}

/** Level by level from the top, so that the file's order does not matter. */
export async function importPlaces(run: ImportRun, entries: readonly ListedPlace[]): Promise<void> {
  const seen = new Set<string>();
  for (const depth of [...new Set(entries.map(depthOf))].sort((a, b) => a - b)) {
    const rows: NewPlace[] = [];
    for (const entry of entries.filter((candidate) => depthOf(candidate) === depth)) {
      const key = entry.path.toLowerCase();
      const stored = run.places.get(key);
      if (seen.has(key)) run.problems.push(`${entry.label} is listed twice`);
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
