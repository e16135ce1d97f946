import type { Catalog } from "@/lib/catalog/types";
import { memberships, type PlaceRow } from "@/lib/db/schema/directory";
import type { ImportRun } from "./import-run";
import { takingLastOwner } from "./last-owner";
import { changeMemberships, type MembershipChange } from "./memberships";

/** One membership as a file gives it. */
export interface ListedMember {
  /** Where the file has it, for messages. */
  readonly label: string;
  readonly path: string;
  /** A username or an email address. */
  readonly login: string;
  readonly role: string;
}

type ListedChange = MembershipChange & { readonly place: PlaceRow; readonly label: string };

/** A role by name or level; null for `none`; undefined when there is no such role. */
export function accessLevelNamed(catalog: Catalog, word: string): number | null | undefined {
  const key = word.toLowerCase();
  if (key === "none") return null;
  return [...catalog.roles.values()].find((role) => role.name === key || String(role.accessLevel) === key)?.accessLevel;
}

/** A place that does not exist is passed over: whoever lists the members reports it. */
export async function importMembers(run: ImportRun, members: readonly ListedMember[]): Promise<void> {
  const stored = new Map(
    (await run.tx.select().from(memberships)).map((row) => [`${row.placeId}:${row.userId}`, row.accessLevel]),
  );
  const byEmail = new Map([...run.users.values()].map((user) => [user.email, user]));
  const roleNames = [...run.catalog.roles.values()].map((role) => role.name).join(", ");
  const firstLabels = new Map<string, string>();
  const changes: ListedChange[] = [];

  for (const { label, path, login, role } of members) {
    const place = run.places.get(path.toLowerCase());
    const name = login.trim().toLowerCase();
    const user = run.users.get(name) ?? byEmail.get(name);
    const to = accessLevelNamed(run.catalog, role);
    const pair = `${path.toLowerCase()}:${user?.id}`;
    const first = user && firstLabels.get(pair);
    if (!user) run.problems.push(`${label} has the member ${login}, who is not a user; add them under users`);
    else if (user.botPlaceId !== null)
      run.problems.push(`${label} has the member ${login}, a bot, whose role is set by its token`);
    else if (first)
      run.problems.push(`${label} lists the member ${login} ${first === label ? "twice" : `again, after ${first}`}`);
    else if (to === undefined)
      run.problems.push(`${label} gives ${login} the role "${role}"; use one of ${roleNames}, or none`);
    else if (place)
      changes.push({ label, place, userId: user.id, from: stored.get(`${place.id}:${user.id}`) ?? null, to });
    if (!first) firstLabels.set(pair, label);
  }
  for (const event of await changeMemberships(run.tx, changes)) run.events.push(event);
  for (const { label, place } of await takingLastOwner(run.tx, changes))
    run.problems.push(`${label} takes away the last owner of ${place.fullPath}; make someone else an owner too`);
}
