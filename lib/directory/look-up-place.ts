import { and, eq, getTableColumns, sql } from "drizzle-orm";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { places } from "@/lib/db/schema/directory";
import { isStorable } from "@/lib/errors/parse";
import type { PlaceType } from "@/lib/policy/types";
import { accessLevelOf, type Place } from "./places";

/** A place, named in exactly one way: digits that are given as a path are never an id. */
export interface PlaceAddress {
  readonly type: PlaceType;
  readonly by: "id" | "path" | "external_id";
  readonly value: string | number;
}

/** Longer than any path or external id. */
const LONGEST_NAME = 8192;

/** For a reference that is an id if it can be one, and else a path. */
export const idOrPath = (type: PlaceType, value: string | number): PlaceAddress => ({
  type,
  by: toId(value) === null ? "path" : "id",
  value,
});

/** The value as the database compares it; null when no place could have it. */
export function keyOf({ by, value }: PlaceAddress): string | number | null {
  if (by === "id") return toId(value);
  const text = String(value);
  if (text.length > LONGEST_NAME || !isStorable(text)) return null;
  return by === "path" ? text.toLowerCase() : text;
}

const KEYS = { id: sql`${places.id}`, path: sql`lower(${places.fullPath})`, external_id: sql`${places.externalId}` };

export async function lookUpPlace(db: Database, userId: number | null, address: PlaceAddress): Promise<Place | null> {
  const key = keyOf(address);
  if (key === null) return null;
  const [place] = await db
    .select({ ...getTableColumns(places), accessLevel: accessLevelOf(userId) })
    .from(places)
    .where(and(eq(places.type, address.type), eq(KEYS[address.by], key)));
  return place ?? null;
}
