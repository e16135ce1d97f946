import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places, users } from "@/lib/db/schema/directory";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import type { PlaceType } from "@/lib/policy/types";
import { type Directory, type PlaceEntry, refuseImport } from "./directory-file";
import { importMembers, type ListedMember } from "./import-members";
import { importPlaces, type ListedPlace } from "./import-places";
import type { ImportRun } from "./import-run";
import { importUsers } from "./import-users";
import { lockDirectory } from "./lock";
import { hasAdmin } from "./users";

export interface ImportResult {
  /** The groups and projects that the file names, new or not. */
  readonly places: readonly PlaceRow[];
  /** How often each audit action occurred, such as `project.created`. */
  readonly changes: ReadonlyMap<string, number>;
}

const listed = (type: PlaceType, entries: readonly PlaceEntry[]): ListedPlace[] =>
  entries.map((entry, index) => ({ ...entry, type, label: `${type}s[${index}] (${entry.path})` }));

const membersOf = ({ label, path, members = {} }: ListedPlace): ListedMember[] =>
  Object.entries(members).map(([login, role]) => ({ label, path, login, role }));

/** Adds and updates, all or nothing. What the file leaves out stays as it is. */
export function importDirectory(
  db: Database,
  catalog: Catalog,
  directory: Directory,
  actor: Actor,
): Promise<ImportResult> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const hadAdmin = await hasAdmin(tx);
    const run: ImportRun = {
      tx,
      catalog,
      users: new Map((await tx.select().from(users)).map((user) => [user.username.toLowerCase(), user])),
      places: new Map((await tx.select().from(places)).map((place) => [place.fullPath.toLowerCase(), place])),
      problems: [...(directory.sheet?.problems ?? [])],
      events: [],
    };
    const entries = [...listed("group", directory.groups), ...listed("project", directory.projects)];
    await importUsers(run, directory.users);
    await importPlaces(run, entries);
    const rows = directory.sheet?.members ?? [];
    for (const { label, path } of rows.filter((row) => !run.places.has(row.path.toLowerCase())))
      run.problems.push(`${label} names ${path}, which is no group or project`);
    await importMembers(run, [...entries.flatMap(membersOf), ...rows]);
    if (hadAdmin && !(await hasAdmin(tx)))
      run.problems.push("no active admin would be left; make another user an admin first");
    if (directory.sheet) run.problems.sort(new Intl.Collator("en", { numeric: true }).compare);
    if (run.problems.length > 0) refuseImport(run.problems);

    await recordAudit(tx, actor, run.events);
    const changes = new Map<string, number>();
    for (const { action } of run.events) changes.set(action, (changes.get(action) ?? 0) + 1);
    return { places: entries.flatMap((entry) => run.places.get(entry.path.toLowerCase()) ?? []), changes };
  });
}
