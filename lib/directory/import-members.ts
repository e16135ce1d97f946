import type { Catalog } from "@/lib/catalog/types";
import { memberships } from "@/lib/db/schema/directory";
import type { ListedPlace } from "./import-places";
import type { ImportRun } from "./import-run";
import { changeMemberships, type MembershipChange } from "./memberships";

/** A role by name or level; null for `none`; undefined when there is no such role. */
function accessLevelNamed(catalog: Catalog, word: string): number | null | undefined {
  const key = word.toLowerCase();
  if (key === "none") return null;
  return [...catalog.roles.values()].find((role) => role.name === key || String(role.accessLevel) === key)?.accessLevel;
}

export async function importMembers(run: ImportRun, entries: readonly ListedPlace[]): Promise<void> {
  const stored = new Map(
    (await run.tx.select().from(memberships)).map((row) => [`${row.placeId}:${row.userId}`, row.accessLevel]),
  );
  const roleNames = [...run.catalog.roles.values()].map((role) => role.name).join(", ");
  const changes = new Map<string, MembershipChange>();

  for (const entry of entries) {
    const place = run.places.get(entry.path.toLowerCase());
    const seen = new Set<number>();
    for (const [username, role] of Object.entries(entry.members ?? {})) {
      const user = run.users.get(username.trim().toLowerCase());
      const to = accessLevelNamed(run.catalog, role);
      if (!user)
        run.problems.push(`${entry.label} has the member ${username}, who is not a user; add them under users`);
      else if (user.botPlaceId !== null)
        run.problems.push(`${entry.label} has the member ${username}, a bot, whose role is set by its token`);
      else if (seen.has(user.id)) run.problems.push(`${entry.label} lists the member ${username} twice`);
      else if (to === undefined)
        run.problems.push(`${entry.label} gives ${username} the role "${role}"; use one of ${roleNames}, or none`);
      else if (place) {
        const key = `${place.id}:${user.id}`;
        changes.set(key, { place, userId: user.id, from: stored.get(key) ?? null, to });
      }
      if (user) seen.add(user.id);
    }
  }
  for (const event of await changeMemberships(run.tx, [...changes.values()])) run.events.push(event);
}
