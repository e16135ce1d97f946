import { and, desc, eq, inArray, type SQLWrapper } from "drizzle-orm";
import { type Database, inBatches } from "@/lib/db/database";
import { auditEvents } from "@/lib/db/schema/audit";
import { users } from "@/lib/db/schema/directory";

type AuditRow = typeof auditEvents.$inferSelect;

/** Who makes a change, and when. */
export interface Actor {
  readonly via: AuditRow["via"];
  readonly userId: number | null;
  readonly tokenId: number | null;
  /** Whom they acted as, under sudo. */
  readonly actedAsUserId?: number;
  readonly address: string | null;
  readonly now: Date;
}

export interface AuditEvent {
  /** `token.created` */
  readonly action: string;
  readonly targetType: AuditRow["targetType"];
  readonly targetId: number;
  readonly before?: unknown;
  readonly after?: unknown;
}

export const commandLineActor = (now: Date): Actor => ({ via: "cli", userId: null, tokenId: null, address: null, now });

/** Pass the transaction that makes the change, so that neither is saved without the other. */
export async function recordAudit(tx: Database, actor: Actor, events: readonly AuditEvent[]): Promise<void> {
  const { via, userId: actorUserId, tokenId: actorTokenId, actedAsUserId, address } = actor;
  const who = { via, actorUserId, actorTokenId, actedAsUserId, address };
  for (const batch of inBatches(events)) {
    await tx.insert(auditEvents).values(batch.map((event) => ({ ...event, ...who, createdAt: actor.now })));
  }
}

export interface HistoryEntry {
  readonly event: AuditRow;
  readonly actorUsername: string | null;
}

/** The newest hundred events about these things. */
export function historyOf(
  db: Database,
  targetType: AuditRow["targetType"],
  targetIds: SQLWrapper,
): Promise<HistoryEntry[]> {
  return db
    .select({ event: auditEvents, actorUsername: users.username })
    .from(auditEvents)
    .leftJoin(users, eq(users.id, auditEvents.actorUserId))
    .where(and(eq(auditEvents.targetType, targetType), inArray(auditEvents.targetId, targetIds)))
    .orderBy(desc(auditEvents.id))
    .limit(100);
}
