import { and, eq, sql } from "drizzle-orm";
import { type Database, inBatches } from "@/lib/db/database";
import { memberships, type PlaceRow } from "@/lib/db/schema/directory";
import type { AuditEvent } from "@/lib/governance/audit";

export interface MembershipChange {
  readonly place: Pick<PlaceRow, "id" | "type">;
  readonly userId: number;
  /** Access levels; null for no direct membership. */
  readonly from: number | null;
  readonly to: number | null;
}

function eventFor({ place, userId, from, to }: MembershipChange): AuditEvent {
  const state = (accessLevel: number | null): object | undefined =>
    accessLevel === null ? undefined : { userId, accessLevel };
  const verb = (from === null && "added") || (to === null && "removed") || "updated";
  return {
    action: `member.${verb}`,
    targetType: place.type,
    targetId: place.id,
    before: state(from),
    after: state(to),
  };
}

/** Saves the changes, and returns the audit events to record in the same transaction. */
export async function changeMemberships(tx: Database, wanted: readonly MembershipChange[]): Promise<AuditEvent[]> {
  const changes = wanted.filter(({ from, to }) => from !== to);
  const kept = changes.flatMap(({ place, userId, to }) =>
    to === null ? [] : { placeId: place.id, userId, accessLevel: to },
  );
  for (const batch of inBatches(kept)) {
    await tx
      .insert(memberships)
      .values(batch)
      .onConflictDoUpdate({
        target: [memberships.userId, memberships.placeId],
        set: { accessLevel: sql`excluded.access_level` },
      });
  }
  for (const { place, userId } of changes.filter(({ to }) => to === null)) {
    await tx.delete(memberships).where(and(eq(memberships.placeId, place.id), eq(memberships.userId, userId)));
  }
  return changes.map(eventFor);
}
