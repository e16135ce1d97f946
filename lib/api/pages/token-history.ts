import { and, eq, gt } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { type Actor, historyOf } from "@/lib/governance/audit";
import type { Token } from "@/lib/tokens/token";

export interface HistoryView {
  readonly id: number;
  readonly action: string;
  readonly at: string;
  readonly via: Actor["via"];
  readonly username: string | null;
  readonly tokenId: number | null;
  readonly address: string | null;
  /** The fields that the event set. */
  readonly fields: readonly string[];
  readonly cause?: string;
  /** The reason or comment that the actor wrote for the owner. */
  readonly words?: string;
  readonly overlapEndsAt?: string | null;
  /** Of a change to the catalog: the token's names, and what they became or gained. */
  readonly catalogChange?: { readonly names: readonly string[]; readonly result: readonly string[] };
}

const afterSchema = z
  .looseObject({
    cause: z.string().optional(),
    reason: z.string().nullish(),
    comment: z.string().nullish(),
    overlapEndsAt: z.string().nullish(),
  })
  .catch({});

const names = z.array(z.string()).default([]);
const catalogSide = z
  .object({ permissions: names, through: names, gained: names })
  .catch({ permissions: [], through: [], gained: [] });

function catalogChangeOf(before: unknown, after: unknown): HistoryView["catalogChange"] {
  const [was, is] = [catalogSide.parse(before), catalogSide.parse(after)];
  return { names: [...was.permissions, ...is.through], result: [...is.permissions, ...is.gained] };
}

/** Of the token and all that it replaced. */
export async function lineageHistory(
  db: Database,
  { lineageId, userId }: Token,
  viewerId: number,
): Promise<HistoryView[]> {
  const entries = await historyOf(
    db,
    "token",
    db.select({ id: tokens.id }).from(tokens).where(eq(tokens.lineageId, lineageId)),
  );
  return entries.map(
    ({ event: { id, action, createdAt, via, actorUserId, actorTokenId, address, before, after }, actorUsername }) => {
      const set = afterSchema.parse(after);
      // Where another person was is for those who may read the audit log.
      const showsAddress = [null, viewerId, userId].includes(actorUserId);
      return {
        id,
        action,
        via,
        address: showsAddress ? address : null,
        at: createdAt.toISOString(),
        username: actorUsername,
        tokenId: actorTokenId,
        fields: Object.keys(set),
        cause: set.cause,
        words: set.reason ?? set.comment ?? undefined,
        overlapEndsAt: set.overlapEndsAt,
        catalogChange: via === "catalog" ? catalogChangeOf(before, after) : undefined,
      };
    },
  );
}

/** A rotated-out secret that still works. */
export interface OverlapView {
  readonly id: number;
  readonly lastFour: string;
  readonly endsAt: string;
  /** Since the rotation. */
  readonly usedAt: string | null;
  readonly addresses: readonly string[];
}

export async function runningOverlaps(db: Database, { lineageId }: Token, now: Date): Promise<OverlapView[]> {
  const rows = await db
    .select()
    .from(tokens)
    .where(and(eq(tokens.lineageId, lineageId), gt(tokens.overlapEndsAt, now)))
    .orderBy(tokens.id);
  return rows.map(({ id, lastFour, overlapEndsAt, overlapUsedAt, overlapIps }) => ({
    id,
    lastFour,
    endsAt: (overlapEndsAt ?? now).toISOString(),
    usedAt: overlapUsedAt?.toISOString() ?? null,
    addresses: overlapIps,
  }));
}
