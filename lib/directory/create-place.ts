import { type Database, onlyRow } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import { found } from "@/lib/errors/app-error";
import { badField } from "@/lib/errors/refusals";
import { type Actor, type AuditEvent, recordAudit } from "@/lib/governance/audit";
import { OWNER_LEVEL, type Person, type PlaceType } from "@/lib/policy/types";
import { changeMemberships } from "./memberships";
import { findPlace, type Place } from "./places";
import { type Home, positionIn } from "./position";
import { assertOneSegment, freePath } from "./rename-place";
import { checkVisibility } from "./visibility";

export interface NewPlace extends Partial<Pick<PlaceRow, "name" | "description" | "visibility" | "externalId">> {
  readonly type: PlaceType;
  /** The last segment. */
  readonly path: string;
}

export const createdEvent = ({ type, id, fullPath, visibility, externalId }: PlaceRow): AuditEvent => ({
  action: `${type}.created`,
  targetType: type,
  targetId: id,
  after: { fullPath, visibility, externalId: externalId ?? undefined },
});

/**
 * Call it under the directory's lock. The maker of a top-level group owns it, unless it has an external id: the outside
 * system names its members. Anything else inherits them.
 */
export async function createPlace(
  tx: Database,
  user: Person,
  home: Home,
  { type, path, name = path, description, visibility, externalId }: NewPlace,
  actor: Actor,
): Promise<Place> {
  assertOneSegment(path);
  const position = positionIn(home, type, path);
  if (typeof position === "string") throw badField("path", position);
  const fullPath = await freePath(tx, position.fullPath);
  const values = { ...position, fullPath, type, name, description, visibility, externalId };
  const row = onlyRow(await tx.insert(places).values(values).returning());
  const owners = home === "top" && !externalId ? [{ place: row, userId: user.id, from: null, to: OWNER_LEVEL }] : [];
  await recordAudit(tx, actor, [createdEvent(row), ...(await changeMemberships(tx, owners))]);
  const place = found(await findPlace(tx, user.id, type, row.id));
  if (place.visibility !== "private") await checkVisibility(tx, user, place, place.visibility);
  return place;
}
