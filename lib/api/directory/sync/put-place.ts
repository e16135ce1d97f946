import type { z } from "zod";
import { leavesRules, thoseConcerned } from "@/lib/api/directory/move-route";
import { placeDetails, slug } from "@/lib/api/directory/params";
import { effectsOf } from "@/lib/api/directory/token-effects";
import type { RequestContext } from "@/lib/api/route";
import type { Database } from "@/lib/db/database";
import { createPlace } from "@/lib/directory/create-place";
import { externalIdSchema } from "@/lib/directory/directory-file";
import { findPlaceByExternalId, findUserByExternalId } from "@/lib/directory/external-ids";
import { changesTo } from "@/lib/directory/import-run";
import { adopt as adoptExisting } from "@/lib/directory/link-outside";
import { movePlace } from "@/lib/directory/move-place";
import { findPlace, type Place } from "@/lib/directory/places";
import { type Home, positionIn, slugOf } from "@/lib/directory/position";
import { assertOneSegment } from "@/lib/directory/rename-place";
import { updatePlace } from "@/lib/directory/update-place";
import { isMoreVisible } from "@/lib/directory/visibility";
import { found } from "@/lib/errors/app-error";
import { badField } from "@/lib/errors/refusals";
import type { PlaceType } from "@/lib/policy/types";
import { adopt, type Change, changing, requireTrust, requireTrustForGains, unknownId } from "./shared";

const parent = externalIdSchema.nullish().describe("The external id of the group that holds it.");
const owner = externalIdSchema.nullish().describe("For a personal project, the external id of its user.");
const groupParams = changing.extend({ path: slug, parent, ...placeDetails, adopt });
export const placeParams = { group: groupParams, project: groupParams.extend({ owner }) };
type Wanted = z.output<typeof placeParams.project>;

/** Undefined when the request does not say. */
async function homeOf(tx: Database, type: PlaceType, { parent, owner }: Wanted): Promise<Home | undefined> {
  if (parent && owner) throw badField("owner", "cannot be given with parent");
  if (parent) {
    const group = await findPlaceByExternalId(tx, null, "group", parent);
    if (!group) throw unknownId("parent", parent, "group");
    return { group };
  }
  if (owner) {
    const person = await findUserByExternalId(tx, owner);
    if (!person) throw unknownId("owner", owner, "user");
    return { person };
  }
  if (parent === null && type === "project") throw badField("parent", "or owner must name what holds the project");
  return parent === null ? "top" : undefined;
}

function liesIn({ parentId, ownerUserId }: Place, home: Home): boolean {
  if (home === "top") return parentId === null;
  return "group" in home ? parentId === home.group.id : ownerUserId === home.person.id;
}

async function move(tx: Database, context: RequestContext, place: Place, home: Home, path: string): Promise<void> {
  const to = home !== "top" && "group" in home ? home.group : null;
  if (leavesRules(context, place, to)) requireTrust(context, "move something out from under a group's rules");
  const newOwnerId = home !== "top" && "person" in home ? home.person.id : context.user.id;
  const region = { placeId: place.id, owners: thoseConcerned(place, to, newOwnerId) };
  const effects = await effectsOf(tx, context, region, () => movePlace(tx, place, home, context.actor, path));
  requireTrustForGains(context, effects);
}

async function update(
  tx: Database,
  context: RequestContext,
  stored: Place,
  wanted: Wanted,
  home?: Home,
): Promise<boolean> {
  const { user, actor } = context;
  const { path, name, description, visibility } = wanted;
  const moves = home !== undefined && !liesIn(stored, home);
  const changes = changesTo(stored, { name, description, visibility });
  if (!moves && !changes && path === slugOf(stored.fullPath)) return false;
  if (visibility && isMoreVisible(visibility, stored.visibility))
    requireTrust(context, `open a ${stored.type} to more people and their tokens`, "visibility");
  if (moves) {
    // Closed before the move and opened after it, so that it is never more visible than the group above.
    if (visibility && isMoreVisible(stored.visibility, visibility))
      await updatePlace(tx, user, stored, { visibility }, actor);
    await move(tx, context, found(await findPlace(tx, null, stored.type, stored.id)), home, path);
  }
  await updatePlace(tx, user, stored, { path, name, description, visibility }, actor);
  return true;
}

export async function putPlace(
  tx: Database,
  context: RequestContext,
  type: PlaceType,
  wanted: Wanted,
): Promise<Change> {
  const { user, actor } = context;
  const { external_id: externalId, path, name, description, visibility } = wanted;
  assertOneSegment(path);
  const home = await homeOf(tx, type, wanted);
  const linked = await findPlaceByExternalId(tx, null, type, externalId);
  if (linked) return (await update(tx, context, linked, wanted, home)) ? "updated" : "none";

  if (!home && type === "project") throw badField("parent", "or owner must name what holds the project");
  const position = positionIn(home ?? "top", type, path);
  if (typeof position === "string") throw badField("path", position);
  const namesake = await findPlace(tx, null, type, position.fullPath);
  // A top-level path of digits would find the place with that id.
  if (namesake?.fullPath.toLowerCase() !== position.fullPath.toLowerCase()) {
    await createPlace(tx, user, home ?? "top", { type, path, name, description, visibility, externalId }, actor);
    return "created";
  }
  await adoptExisting(tx, { ...namesake, name: namesake.fullPath }, externalId, wanted.adopt, actor);
  await update(tx, context, namesake, wanted);
  return "adopted";
}
