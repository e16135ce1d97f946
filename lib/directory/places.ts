import { and, asc, desc, eq, getTableColumns, inArray, or, type SQL, sql } from "drizzle-orm";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { memberships, type PlaceRow, places } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";
import { OWNER_LEVEL, type Person, type PlaceType } from "@/lib/policy/types";

/** A group or project with one user's role on it. Finding one does not mean that they may see it. */
export interface Place extends PlaceRow {
  readonly accessLevel: number | null;
}

/** A user's highest role on the `places` row of the surrounding query; null for a non-member. */
export function accessLevelOf(userId: number | null): SQL<number | null> {
  if (userId === null) return sql<null>`null::integer`;
  return sql<number | null>`greatest(
    case when places.owner_user_id = ${userId} then ${OWNER_LEVEL}::integer end,
    (select max(m.access_level) from memberships m
      where m.user_id = ${userId} and m.place_id = any(places.ancestor_ids || places.id)))`;
}

const columnsFor = (userId: number | null) => ({ ...getTableColumns(places), accessLevel: accessLevelOf(userId) });
const pathKey = sql`lower(${places.fullPath})`;

// One parameter however many ids there are.
const idArray = (ids: readonly number[]): SQL => sql`${`{${ids.join(",")}}`}::integer[]`;

/** Each reference is an id, or a full path in any letter case. */
export function findPlaces(
  db: Database,
  userId: number | null,
  references: readonly (string | number)[],
): Promise<Place[]> {
  const ids = references.flatMap((reference) => toId(reference) ?? []);
  const paths = references.filter((reference) => toId(reference) === null).map((path) => String(path).toLowerCase());
  return db
    .select(columnsFor(userId))
    .from(places)
    .where(or(sql`places.id = any(${idArray(ids)})`, inArray(pathKey, paths)));
}

export async function findPlace(
  db: Database,
  userId: number | null,
  type: PlaceType,
  reference: string | number,
): Promise<Place | null> {
  const [place] = await findPlaces(db, userId, [reference]);
  return place?.type === type ? place : null;
}

/** Rows of `places` at or below any of these. */
export function atOrBelow(placeIds: readonly number[]): SQL {
  const ids = idArray(placeIds);
  return sql`(places.id = any(${ids}) or places.ancestor_ids && ${ids})`;
}

/** One page of the places that `where` admits, by path unless an order is given. */
export function listPlaces(
  db: Database,
  userId: number | null,
  where: SQL | undefined,
  page: PageRequest,
  order: readonly SQL[] = [],
): Promise<Page<Place>> {
  const query = db
    .select(columnsFor(userId))
    .from(places)
    .where(where)
    .orderBy(...order, asc(pathKey));
  return paginate(page, query, db.$count(places, where));
}

/**
 * The picker's search. Every word must occur in the path or name. With no words it lists the user's own places;
 * with some, also the open ones that they are no member of.
 */
export function searchPlaces(
  db: Database,
  user: Person,
  search: string,
  page: PageRequest,
  among?: SQL,
): Promise<Page<Place>> {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const isMember = sql`${accessLevelOf(user.id)} is not null`;
  const visible = words.length === 0 ? isMember : sql`(${places.visibility} <> 'private' or ${isMember})`;
  const where = and(
    among,
    user.admin ? undefined : visible,
    ...words.map((word) => containing(word, places.fullPath, places.name)),
  );
  const typed = words.join(" ");
  const exactFirst = desc(sql`(${pathKey} = ${typed} or lower(${places.name}) = ${typed})`);
  return listPlaces(db, user.id, where, page, [exactFirst]);
}

/** The distinct roles that a user holds anywhere. */
export async function accessLevelsHeld(db: Database, userId: number): Promise<number[]> {
  const held = await db
    .selectDistinct({ level: memberships.accessLevel })
    .from(memberships)
    .where(eq(memberships.userId, userId));
  const personal = Number(await db.$count(places, eq(places.ownerUserId, userId))) > 0 ? [OWNER_LEVEL] : [];
  return [...new Set([...held.map((row) => row.level), ...personal])].sort((a, b) => a - b);
}
