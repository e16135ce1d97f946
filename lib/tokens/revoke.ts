import { and, eq, gt, isNull, type SQL } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { lockLineages } from "./lock";
import { findToken } from "./token";

/** Why a token was revoked other than by someone who manages it. */
export type RevocationCause = "leaked" | "reuse";

async function end(tx: Database, which: SQL, actor: Actor, cause?: RevocationCause): Promise<boolean> {
  const overlaps = await tx
    .update(tokens)
    .set({ overlapEndsAt: null })
    .where(and(which, gt(tokens.overlapEndsAt, actor.now)))
    .returning({ id: tokens.id });
  const live = await tx
    .update(tokens)
    .set({ revokedAt: actor.now, retrySalt: null })
    .where(and(which, isNull(tokens.revokedAt)))
    .returning({ id: tokens.id });
  const change = { targetType: "token", before: { revoked: false }, after: { revoked: true, cause } } as const;
  await recordAudit(tx, actor, [
    ...overlaps.map(({ id }) => ({ ...change, action: "token.overlap_ended", targetId: id })),
    ...live.map(({ id }) => ({ ...change, action: "token.revoked", targetId: id })),
  ]);
  return overlaps.length + live.length > 0;
}

/**
 * Revoking a token ends its predecessors' overlaps too. Revoking a rotated-out one ends only its own overlap, unless
 * the cause is its reuse. Returns whether anything was still alive: revoking twice is harmless, and writes one event.
 */
export function revokeToken(db: Database, tokenId: number, actor: Actor, cause?: RevocationCause): Promise<boolean> {
  return db.transaction(async (tx) => {
    await lockLineages(tx, [tokenId]);
    const { successorId, lineageId } = found(await findToken(tx, tokenId));
    const wholeLineage = successorId === null || cause === "reuse";
    return end(tx, wholeLineage ? eq(tokens.lineageId, lineageId) : eq(tokens.id, tokenId), actor, cause);
  });
}
