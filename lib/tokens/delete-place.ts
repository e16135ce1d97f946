import { inArray } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places, users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { atOrBelow } from "@/lib/directory/places";
import { type Actor, type AuditEvent, recordAudit } from "@/lib/governance/audit";
import { revokeMany } from "./revoke";

const deletedEvent = ({ type, id, fullPath, externalId }: PlaceRow): AuditEvent => ({
  action: `${type}.deleted`,
  targetType: type,
  targetId: id,
  before: { fullPath, externalId },
});

/**
 * Deletes a place and all below it, with their memberships, rules, bots, and the scopes that name them. Ids are never
 * given out again, so a place made later under the same path starts with nothing. Call it under the directory's lock.
 */
export async function deletePlace(tx: Database, place: PlaceRow, actor: Actor): Promise<void> {
  // Held, so that no scope or bot can be added to these rows between here and their deletion.
  const tree = await tx
    .select()
    .from(places)
    .where(atOrBelow([place.id]))
    .orderBy(places.id)
    .for("update");
  const inTree = tx
    .select({ id: places.id })
    .from(places)
    .where(atOrBelow([place.id]));
  const bots = tx.select({ id: users.id }).from(users).where(inArray(users.botPlaceId, inTree));
  const idsOf = (rows: readonly { id: number }[]): number[] => rows.map(({ id }) => id);

  const ofBots = await tx.select({ id: tokens.id }).from(tokens).where(inArray(tokens.userId, bots));
  await revokeMany(tx, idsOf(ofBots), `${place.fullPath} was deleted`, actor);
  await tx.delete(tokens).where(inArray(tokens.userId, bots));
  await tx.delete(users).where(inArray(users.id, bots));

  await tx.delete(places).where(atOrBelow([place.id]));
  await recordAudit(tx, actor, tree.map(deletedEvent));
}
