import { and, eq, inArray } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places, VISIBILITIES } from "@/lib/db/schema/directory";
import { changesTo } from "@/lib/directory/import-run";
import { lockDirectory } from "@/lib/directory/lock";
import { findPlace, type Place } from "@/lib/directory/places";
import { pathAfterRename, renamePlace } from "@/lib/directory/rename-place";
import { found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { OWNER_LEVEL, type Person } from "@/lib/policy/types";
import { badField, roleTooLow } from "@/lib/sample/refusals";
import { descendantsOf } from "./filter-places";

export type PlaceChanges = Partial<Pick<PlaceRow, "name" | "description" | "visibility">> & { readonly path?: string };

async function checkVisibility(tx: Database, user: Person, place: Place, to: PlaceRow["visibility"]): Promise<void> {
  if (!user.admin && (place.accessLevel ?? 0) < OWNER_LEVEL)
    throw roleTooLow("Only an owner may change visibility", "visibility");
  const rank = VISIBILITIES.indexOf(to);
  const narrowerAbove = and(
    inArray(places.id, place.ancestorIds),
    inArray(places.visibility, VISIBILITIES.slice(0, rank)),
  );
  if (Number(await tx.$count(places, narrowerAbove)) > 0)
    throw badField("visibility", `cannot be ${to}, because a group above is less visible`);
  const widerBelow = and(descendantsOf(place.id), inArray(places.visibility, VISIBILITIES.slice(rank + 1)));
  if (Number(await tx.$count(places, widerBelow)) > 0)
    throw badField("visibility", `cannot be ${to}, because a subgroup or project is more visible`);
}

export function updatePlace(
  db: Database,
  user: Person,
  { type, id }: Place,
  { name, description, visibility, path }: PlaceChanges,
  actor: Actor,
): Promise<Place> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const place = found(await findPlace(tx, user.id, type, id));
    const fullPath = path === undefined ? undefined : await pathAfterRename(tx, place, path);
    const changes = changesTo<Partial<PlaceRow>>(place, { name, description, visibility, fullPath });
    if (!changes) return place;
    if (changes.after.fullPath) await renamePlace(tx, place, changes.after.fullPath);
    if (changes.after.visibility) await checkVisibility(tx, user, place, changes.after.visibility);
    await tx.update(places).set(changes.after).where(eq(places.id, id));
    await recordAudit(tx, actor, [{ action: `${type}.updated`, targetType: type, targetId: id, ...changes }]);
    return { ...place, ...changes.after };
  });
}
