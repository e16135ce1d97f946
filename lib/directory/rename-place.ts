import { sql } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import { AppError } from "@/lib/errors/app-error";
import { parseInput } from "@/lib/errors/parse";
import { pathSchema } from "./directory-file";
import { atOrBelow, findPlaces } from "./places";
import { findUserByLogin } from "./users";

/** The full path that a place would have with this last segment, if that is free. Call it under the directory's lock. */
export async function pathAfterRename(tx: Database, place: PlaceRow, segment: string): Promise<string> {
  const refuse = (problem: string): AppError => new AppError("bad_parameter", `path ${problem}`, { field: "path" });
  if (segment.includes("/")) throw refuse("is one segment, and cannot hold a /");
  const { path } = parseInput(z.object({ path: pathSchema }), {
    path: place.fullPath.replace(/[^/]+$/, () => segment),
  });
  const taken =
    (await findPlaces(tx, null, [path])).some(({ id }) => id !== place.id) || (await findUserByLogin(tx, path));
  if (taken) throw refuse("has already been taken");
  return path;
}

/** Everything below follows. Scopes and memberships hold ids, so they stay with the place and not with its old path. */
export async function renamePlace(tx: Database, place: PlaceRow, fullPath: string): Promise<void> {
  await tx
    .update(places)
    .set({ fullPath: sql`${fullPath} || substr(${places.fullPath}, ${place.fullPath.length + 1}::integer)` })
    .where(atOrBelow([place.id]));
}
