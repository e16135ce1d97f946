import { and, asc, eq, isNotNull, type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { type PlaceRow, users } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";
import { OWNER_LEVEL } from "@/lib/policy/types";
import { type Profile, profileColumns } from "./profiles";

export interface Member extends Profile {
  readonly accessLevel: number;
  /** Null when their role is only inherited. */
  readonly directAccessLevel: number | null;
  readonly bot: boolean;
}

/** `all` adds those who inherit a role from a group above, each with their highest. */
export type Reach = "direct" | "all";

/** The role of the `users` row of the surrounding query. A personal project's owner counts as a direct member. */
function levelOn(place: PlaceRow, reach: Reach): SQL<number> {
  const placeIds = reach === "all" ? [...place.ancestorIds, place.id] : [place.id];
  return sql<number>`greatest(
    case when users.id = ${place.ownerUserId} then ${OWNER_LEVEL}::integer end,
    (select max(m.access_level) from memberships m where m.user_id = users.id and m.place_id in ${placeIds}))`;
}

const selectMembers = (db: Database, place: PlaceRow, level: SQL<number>) =>
  db
    .select({
      ...profileColumns,
      accessLevel: level,
      directAccessLevel: levelOn(place, "direct"),
      bot: sql<boolean>`users.bot_place_id is not null`,
    })
    .from(users);

export function listMembers(
  db: Database,
  place: PlaceRow,
  reach: Reach,
  filter: PageRequest & { readonly query?: string },
): Promise<Page<Member>> {
  const level = levelOn(place, reach);
  const where = and(isNotNull(level), containing(filter.query, users.username, users.name));
  return paginate(filter, selectMembers(db, place, level).where(where).orderBy(asc(users.id)), db.$count(users, where));
}

export async function findMember(db: Database, place: PlaceRow, reach: Reach, userId: number): Promise<Member | null> {
  const level = levelOn(place, reach);
  const [member] = await selectMembers(db, place, level).where(and(isNotNull(level), eq(users.id, userId)));
  return member ?? null;
}
