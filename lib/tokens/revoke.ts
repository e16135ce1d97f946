import { and, eq, gt, inArray, isNull, type SQL } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { lockLineages } from "./lock";
import { findToken, msUntilSettled } from "./token";

/** Why a token was revoked other than by someone who manages it. */
export type RevocationCause = "leaked" | "reuse";

async function end(
  tx: Database,
  which: SQL,
  actor: Actor,
  why: { cause?: RevocationCause; reason?: string },
): Promise<boolean> {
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
  const change = { targetType: "token", before: { revoked: false }, after: { revoked: true, ...why } } as const;
  await recordAudit(tx, actor, [
    ...overlaps.map(({ id }) => ({ ...change, action: "token.overlap_ended", targetId: id })),
    ...live.map(({ id }) => ({ ...change, action: "token.revoked", targetId: id })),
  ]);
  return overlaps.length + live.length > 0;
}

/**
 * Revoking a token ends its predecessors' overlaps too. Revoking a rotated-out one ends only its own overlap, unless it
 * was rotated while this call was on its way. Returns whether anything was still alive: revoking twice is harmless,
 * and writes one event.
 */
export function revokeToken(db: Database, tokenId: number, actor: Actor, cause?: RevocationCause): Promise<boolean> {
  return db.transaction(async (tx) => {
    // Read before the lock, so that a rotation which wins the lock cannot carry the token out of reach.
    const { successorId, lineageId } = found(await findToken(tx, tokenId));
    const successor = await findToken(tx, successorId);
    const wholeLineage = !successor || msUntilSettled(successor, actor.now) > 0;
    await lockLineages(tx, [tokenId]);
    return end(tx, wholeLineage ? eq(tokens.lineageId, lineageId) : eq(tokens.id, tokenId), actor, { cause });
  });
}

/** Ends whatever rotation has made of this token, so that a thief who keeps rotating it cannot stay ahead. */
export function revokeWithSuccessors(
  db: Database,
  tokenId: number,
  actor: Actor,
  cause?: RevocationCause,
): Promise<boolean> {
  return db.transaction(async (tx) => {
    const { lineageId } = found(await findToken(tx, tokenId));
    await lockLineages(tx, [tokenId]);
    return end(tx, eq(tokens.lineageId, lineageId), actor, { cause });
  });
}

/** Revokes all or none, each with its successors, for a reason that the owners see. Returns those that were not yet. */
export function revokeMany(db: Database, tokenIds: readonly number[], reason: string, actor: Actor): Promise<number[]> {
  return db.transaction(async (tx) => {
    await lockLineages(tx, tokenIds);
    const named = await tx
      .select({ id: tokens.id, lineageId: tokens.lineageId })
      .from(tokens)
      .where(inArray(tokens.id, [...tokenIds]))
      .orderBy(tokens.id);
    const ended: number[] = [];
    for (const { id, lineageId } of named)
      if (await end(tx, eq(tokens.lineageId, lineageId), actor, { reason })) ended.push(id);
    return ended;
  });
}
