import { and, desc, eq, gt, inArray, isNotNull, lt, max, sql } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import { auditEvents } from "@/lib/db/schema/audit";
import { tokens } from "@/lib/db/schema/tokens";
import { decisionCounts } from "@/lib/db/schema/usage";
import { ACCESS_VALUES } from "@/lib/policy/types";
import { dayOf } from "@/lib/tokens/days";
import type { Token } from "@/lib/tokens/token";

// What the audit log and the older, coarser counts know about a token.

export const PROPOSED = "token.shrink_proposed";

const storedGrant = z.object({
  legacyScopes: z.array(z.string()).nullish(),
  scopes: z.array(
    z.object({ access: z.enum(ACCESS_VALUES), placeId: z.int().nullable(), permissions: z.array(z.string()) }),
  ),
});

export interface Shrink {
  readonly at: Date;
  readonly before: z.output<typeof storedGrant>;
}

const about = (action: string) => and(eq(auditEvents.targetType, "token"), eq(auditEvents.action, action));

/** The shrink that made the token's present version, if one did. Any later edit ends the chance to undo it. */
export async function lastShrink(db: Database, { id, version }: Token): Promise<Shrink | null> {
  const [event] = await db
    .select()
    .from(auditEvents)
    .where(
      and(
        about("token.edited"),
        eq(auditEvents.targetId, id),
        sql`${auditEvents.after} @> ${JSON.stringify({ cause: "shrink", version })}::text::jsonb`,
      ),
    )
    .orderBy(desc(auditEvents.id))
    .limit(1);
  const before = storedGrant.safeParse(event?.before);
  return event && before.success ? { at: event.createdAt, before: before.data } : null;
}

/** When the grant was last changed by something other than a shrink, if that was after `since`. */
export async function grantChangedAt(db: Database, { lineageId }: Token, since: Date): Promise<Date | null> {
  const { after, targetId, createdAt } = auditEvents;
  const [row] = await db
    .select({ at: max(createdAt) })
    .from(auditEvents)
    .where(
      and(
        about("token.edited"),
        inArray(targetId, db.select({ id: tokens.id }).from(tokens).where(eq(tokens.lineageId, lineageId))),
        gt(createdAt, since),
        sql`coalesce(${after} -> 'scopes', ${after} -> 'legacyScopes') is not null`,
        sql`coalesce(${after} ->> 'cause', '') not in ('shrink', 'undo')`,
      ),
    );
  return row?.at ?? null;
}

/** Where the token was allowed before the period, with permissions that nobody knows. */
export function placesUsedBefore(db: Database, lineageId: number, since: Date): Promise<{ placeId: number | null }[]> {
  const { day, lastAt, outcome, placeId } = decisionCounts;
  return db
    .selectDistinct({ placeId })
    .from(decisionCounts)
    .where(
      and(
        eq(decisionCounts.lineageId, lineageId),
        eq(outcome, "allowed"),
        isNotNull(placeId),
        sql`(${lt(day, dayOf(since))} or ${lt(lastAt, since)})`,
      ),
    );
}

/** By token id: when its keepers were last sent a proposal. */
export async function proposedAt(db: Database, tokenIds: readonly number[]): Promise<Map<number, Date | null>> {
  const rows = await db
    .select({ id: auditEvents.targetId, at: max(auditEvents.createdAt) })
    .from(auditEvents)
    .where(and(about(PROPOSED), inArray(auditEvents.targetId, [...tokenIds])))
    .groupBy(auditEvents.targetId);
  return new Map(rows.map(({ id, at }) => [id, at]));
}
