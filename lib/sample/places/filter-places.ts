import { and, asc, desc, eq, gte, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { MAX_ID } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import type { Page, PageRequest } from "@/lib/db/page";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";
import { accessLevelOf, listPlaces, type Place } from "@/lib/directory/places";
import { OWNER_LEVEL } from "@/lib/policy/types";

const ORDERS = { id: places.id, name: places.name, path: places.fullPath, created_at: places.createdAt };

export interface PlaceFilter extends PageRequest {
  readonly search?: string;
  readonly visibility?: PlaceRow["visibility"];
  readonly membership?: boolean;
  readonly owned?: boolean;
  readonly min_access_level?: number;
  readonly top_level_only?: boolean;
  readonly order_by?: keyof typeof ORDERS;
  readonly sort?: "asc" | "desc";
}

export const childrenOf = (groupId: number): SQL => eq(places.parentId, groupId);
export const descendantsOf = (groupId: number): SQL => sql`${places.ancestorIds} @> array[${groupId}::integer]`;

/** `conditions` must hold the caller's `permitted` condition: the filter only narrows it. */
export function filterPlaces(
  db: Database,
  viewerId: number | null,
  conditions: readonly [SQL, ...SQL[]],
  filter: PlaceFilter,
): Promise<Page<Place>> {
  const level = accessLevelOf(viewerId);
  const where = and(
    ...conditions,
    containing(filter.search, places.name, places.fullPath),
    filter.visibility && eq(places.visibility, filter.visibility),
    filter.membership ? isNotNull(level) : undefined,
    filter.owned ? gte(level, OWNER_LEVEL) : undefined,
    filter.min_access_level === undefined ? undefined : gte(level, Math.min(filter.min_access_level, MAX_ID)),
    filter.top_level_only ? isNull(places.parentId) : undefined,
  );
  const direction = filter.sort === "desc" ? desc : asc;
  return listPlaces(db, viewerId, where, filter, [direction(ORDERS[filter.order_by ?? "path"])]);
}
