import { and, inArray, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import { sayIn } from "@/lib/catalog/words";
import type { Database } from "@/lib/db/database";
import { places } from "@/lib/db/schema/directory";

/** By id, the paths of those groups in whose tree the user can see something. The others' are not theirs to know. */
export async function seenGroupPaths(
  db: Database,
  userId: number,
  groupIds: readonly number[],
): Promise<Map<number, string>> {
  if (groupIds.length === 0) return new Map();
  const seesInside = sql`exists (select 1 from users u where u.id = ${userId} and (u.admin
    or exists (select 1 from memberships m join places p on p.id = m.place_id where m.user_id = u.id
      and (places.id = any(p.ancestor_ids || p.id) or p.id = any(places.ancestor_ids)))
    or exists (select 1 from places p where (p.id = places.id or p.ancestor_ids @> array[places.id])
      and (p.visibility = 'public' or (p.visibility = 'internal' and u.bot_place_id is null)))))`;
  const groups = await db
    .select({ id: places.id, fullPath: places.fullPath })
    .from(places)
    .where(and(inArray(places.id, [...new Set(groupIds)]), seesInside));
  return new Map(groups.map(({ id, fullPath }) => [id, fullPath]));
}

/** What a message to this user may call a group's tree, or the instance. */
export async function treeNameFor(
  db: Database,
  { site }: Catalog,
  userId: number,
  groupId: number | null,
): Promise<string> {
  if (groupId === null) return "this instance";
  return (await seenGroupPaths(db, userId, [groupId])).get(groupId) ?? sayIn(site.words, "a group");
}
