import { and, eq, gte, inArray, isNull, not } from "drizzle-orm";
import { type Database, inBatches } from "@/lib/db/database";
import { memberships, type PlaceRow, users } from "@/lib/db/schema/directory";
import { OWNER_LEVEL } from "@/lib/policy/types";
import type { MembershipChange } from "./memberships";

/** Those of these groups that have a direct owner who is a person, and not blocked. */
export async function withActiveOwner(tx: Database, groupIds: readonly number[]): Promise<Set<number>> {
  const owned = new Set<number>();
  for (const batch of inBatches(groupIds)) {
    const rows = await tx
      .selectDistinct({ id: memberships.placeId })
      .from(memberships)
      .innerJoin(users, eq(users.id, memberships.userId))
      .where(
        and(
          inArray(memberships.placeId, batch),
          gte(memberships.accessLevel, OWNER_LEVEL),
          not(users.blocked),
          isNull(users.botPlaceId),
        ),
      );
    for (const { id } of rows) owned.add(id);
  }
  return owned;
}

/** Of changes just saved under the directory's lock, those that took a top-level group's last owner away. */
export async function takingLastOwner<C extends MembershipChange & { readonly place: PlaceRow }>(
  tx: Database,
  changes: readonly C[],
): Promise<C[]> {
  const leaving = changes.filter(
    ({ place, from, to }) =>
      place.type === "group" && place.parentId === null && (from ?? 0) >= OWNER_LEVEL && (to ?? 0) < OWNER_LEVEL,
  );
  const owned = await withActiveOwner(
    tx,
    leaving.map(({ place }) => place.id),
  );
  return leaving.filter(({ place }) => !owned.has(place.id));
}
