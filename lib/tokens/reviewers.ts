import { and, eq, isNull, type SQL, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { users } from "@/lib/db/schema/directory";

async function people(db: Database, where: SQL): Promise<number[]> {
  const rows = await db
    .select({ id: users.id })
    .from(users)
    .where(and(eq(users.blocked, false), isNull(users.botPlaceId), where))
    .orderBy(users.id);
  return rows.map(({ id }) => id);
}

/** The people who answer a group's requests: its owners. For the instance, and a group that has none, the admins. */
export async function reviewersOf(db: Database, catalog: Catalog, groupId: number | null): Promise<number[]> {
  const levels = [...catalog.roles.values()]
    .filter((role) => role.permissions.group.has("approve_token_request"))
    .map(({ accessLevel }) => accessLevel);
  const holdsRole = sql`(
    select max(m.access_level) from memberships m, places g
    where g.id = ${groupId} and m.user_id = users.id and m.place_id = any(g.ancestor_ids || g.id)
  ) = any(${`{${levels.join(",")}}`}::integer[])`;
  const owners = groupId === null ? [] : await people(db, holdsRole);
  return owners.length > 0 ? owners : people(db, eq(users.admin, true));
}
