import { and, eq, getTableColumns, inArray } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { places, type User, users } from "@/lib/db/schema/directory";
import type { PlaceType } from "@/lib/policy/types";
import { accessLevelOf, type Place } from "./places";

// An external id is compared exactly, letter case included, and never stands for an id or a path of ours.

export function findPlacesByExternalId(
  db: Database,
  userId: number | null,
  type: PlaceType,
  externalIds: readonly string[],
): Promise<Place[]> {
  return db
    .select({ ...getTableColumns(places), accessLevel: accessLevelOf(userId) })
    .from(places)
    .where(and(eq(places.type, type), inArray(places.externalId, externalIds)));
}

export async function findPlaceByExternalId(
  db: Database,
  userId: number | null,
  type: PlaceType,
  externalId: string,
): Promise<Place | null> {
  const [place] = await findPlacesByExternalId(db, userId, type, [externalId]);
  return place ?? null;
}

export async function findUserByExternalId(db: Database, externalId: string): Promise<User | null> {
  const [user] = await db.select().from(users).where(eq(users.externalId, externalId));
  return user ?? null;
}
