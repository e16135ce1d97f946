import { sql } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import { parseInput } from "@/lib/errors/parse";
import { badField } from "@/lib/errors/refusals";
import { pathSchema } from "./directory-file";
import { atOrBelow, findPlaces } from "./places";
import { findUserByLogin } from "./users";

export function assertOneSegment(segment: string): void {
  if (segment.includes("/")) throw badField("path", "is one segment, and cannot hold a /");
}

/** The full path, if it is well formed and no user or other place has it. Call it under the directory's lock. */
export async function freePath(tx: Database, wanted: string, forPlaceId?: number): Promise<string> {
  const { path } = parseInput(z.object({ path: pathSchema }), { path: wanted });
  const taken =
    (await findPlaces(tx, null, [path])).some(({ id }) => id !== forPlaceId) || (await findUserByLogin(tx, path));
  if (taken) throw badField("path", "has already been taken");
  return path;
}

/** The full path that a place would have with this last segment, if that is free. */
export function pathAfterRename(tx: Database, place: PlaceRow, segment: string): Promise<string> {
  assertOneSegment(segment);
  return freePath(
    tx,
    place.fullPath.replace(/[^/]+$/, () => segment),
    place.id,
  );
}

/** Everything below follows. Scopes and memberships hold ids, so they stay with the place and not with its old path. */
export async function renamePlace(tx: Database, place: PlaceRow, fullPath: string): Promise<void> {
  await tx
    .update(places)
    .set({ fullPath: sql`${fullPath} || substr(${places.fullPath}, ${place.fullPath.length + 1}::integer)` })
    .where(atOrBelow([place.id]));
}
