import { and, eq, ne, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import { badField, wrongState } from "@/lib/errors/refusals";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { withActiveOwner } from "./last-owner";
import { atOrBelow } from "./places";
import { type Home, type Position, positionIn, slugOf } from "./position";
import { freePath, renamePlace } from "./rename-place";
import { checkVisibilityBelow } from "./visibility";

async function levelsBelow(tx: Database, place: PlaceRow): Promise<number> {
  const [deepest] = await tx
    .select({ groupsAbove: sql<number | null>`max(cardinality(${places.ancestorIds}))` })
    .from(places)
    .where(and(atOrBelow([place.id]), eq(places.type, "group")));
  return (deepest?.groupsAbove ?? place.ancestorIds.length) - place.ancestorIds.length;
}

async function newPosition(tx: Database, place: PlaceRow, home: Home, slug: string): Promise<Position> {
  const position = positionIn(home, place.type, slug, await levelsBelow(tx, place));
  if (typeof position === "string") throw badField("parent", `cannot hold ${place.fullPath}, which there ${position}`);
  if (position.ancestorIds.includes(place.id)) throw badField("parent", "cannot be the group itself, or lie inside it");
  if (place.type === "group" && place.parentId === null)
    throw wrongState(
      "A top-level group cannot be moved: its rules and approvals would be left behind. Move what is in it instead",
    );
  if (home === "top" && (await withActiveOwner(tx, [place.id])).size === 0)
    throw wrongState("A top-level group needs an owner of its own; add one as a direct member first");
  await freePath(tx, position.fullPath, place.id);
  await checkVisibilityBelow(tx, place, position.ancestorIds);
  return position;
}

/** Call it under the directory's lock. Ids stay, so scopes and memberships inside the place go with it. */
export async function movePlace(
  tx: Database,
  place: PlaceRow,
  home: Home,
  actor: Actor,
  slug = slugOf(place.fullPath),
): Promise<void> {
  const after = await newPosition(tx, place, home, slug);
  const above = `{${after.ancestorIds.join(",")}}`;
  await renamePlace(tx, place, after.fullPath);
  await tx
    .update(places)
    .set({
      ancestorIds: sql`${above}::integer[] || (${places.ancestorIds})[${place.ancestorIds.length + 1}::integer:]`,
    })
    .where(and(atOrBelow([place.id]), ne(places.id, place.id)));
  await tx.update(places).set(after).where(eq(places.id, place.id));
  const { type, id, fullPath, parentId, ownerUserId, ancestorIds } = place;
  const before = { fullPath, parentId, ownerUserId, ancestorIds };
  await recordAudit(tx, actor, [{ action: `${type}.moved`, targetType: type, targetId: id, before, after }]);
}
