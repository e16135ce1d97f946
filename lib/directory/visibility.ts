import { and, inArray, ne } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places, VISIBILITIES } from "@/lib/db/schema/directory";
import { badField, roleTooLow } from "@/lib/errors/refusals";
import { OWNER_LEVEL, type Person } from "@/lib/policy/types";
import { atOrBelow, type Place } from "./places";

type Visibility = PlaceRow["visibility"];

export const isMoreVisible = (one: Visibility, other: Visibility): boolean =>
  VISIBILITIES.indexOf(one) > VISIBILITIES.indexOf(other);

async function hasGroupLessVisible(tx: Database, groupIds: number[], than: Visibility): Promise<boolean> {
  const narrower = VISIBILITIES.filter((each) => isMoreVisible(than, each));
  return Number(await tx.$count(places, and(inArray(places.id, groupIds), inArray(places.visibility, narrower)))) > 0;
}

/** Only an owner chooses, and nothing is more visible than a group above it. */
export async function checkVisibility(tx: Database, user: Person, place: Place, to: Visibility): Promise<void> {
  if (!user.admin && (place.accessLevel ?? 0) < OWNER_LEVEL)
    throw roleTooLow("Only an owner may change visibility", "visibility");
  if (await hasGroupLessVisible(tx, place.ancestorIds, to))
    throw badField("visibility", `cannot be ${to}, because a group above is less visible`);
  const wider = VISIBILITIES.filter((each) => isMoreVisible(each, to));
  const widerBelow = and(atOrBelow([place.id]), ne(places.id, place.id), inArray(places.visibility, wider));
  if (Number(await tx.$count(places, widerBelow)) > 0)
    throw badField("visibility", `cannot be ${to}, because a subgroup or project is more visible`);
}

/** The same rule, for a place and all in it that are about to lie below these groups. */
export async function checkVisibilityBelow(tx: Database, place: PlaceRow, groupIds: number[]): Promise<void> {
  const inside = await tx
    .selectDistinct({ visibility: places.visibility })
    .from(places)
    .where(atOrBelow([place.id]));
  for (const { visibility } of inside) {
    if (await hasGroupLessVisible(tx, groupIds, visibility))
      throw badField("parent", `is too closed to hold something ${visibility}; lower that visibility first`);
  }
}
