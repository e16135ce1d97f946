import { and, eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokenExclusions } from "@/lib/db/schema/rules";
import { tokens } from "@/lib/db/schema/tokens";
import { found, notFound } from "@/lib/errors/app-error";
import { type Actor, type AuditEvent, recordAudit } from "@/lib/governance/audit";
import { lockLineages } from "./lock";
import { type Exclusion, findNewest, findToken, type Token } from "./token";
import { reaching } from "./tree";

const eventOf = (action: string, { id }: Token, after: Exclusion & { inheritedFrom?: number }): AuditEvent => ({
  action,
  targetType: "token",
  targetId: id,
  after,
});

/** An old id leads to its successor, so that a rotation cannot carry a token out of reach. */
async function lockNewest(tx: Database, tokenId: unknown): Promise<Token> {
  const { id, lineageId } = found(await findToken(tx, tokenId));
  await lockLineages(tx, [id]);
  return found(await findNewest(tx, lineageId));
}

/** Shuts a token out of a group's tree. Doing it twice changes at most the reason. Returns the token's newest id. */
export function excludeToken(db: Database, tokenId: unknown, exclusion: Exclusion, actor: Actor): Promise<number> {
  const { groupId, reason } = exclusion;
  return db.transaction(async (tx) => {
    const token = await lockNewest(tx, tokenId);
    const before = token.exclusions.find((each) => each.groupId === groupId);
    if (before?.reason === reason) return token.id;
    if (!before && Number(await tx.$count(tokens, and(eq(tokens.id, token.id), reaching(groupId, true)))) === 0)
      throw notFound();
    await tx
      .insert(tokenExclusions)
      .values({ lineageId: token.lineageId, groupId, reason, createdAt: actor.now })
      .onConflictDoUpdate({ target: [tokenExclusions.lineageId, tokenExclusions.groupId], set: { reason } });
    await recordAudit(tx, actor, [{ ...eventOf("token.excluded", token, exclusion), before }]);
    return token.id;
  });
}

export function readmitToken(db: Database, tokenId: unknown, groupId: number, actor: Actor): Promise<void> {
  return db.transaction(async (tx) => {
    const token = await lockNewest(tx, tokenId);
    const exclusion = found(token.exclusions.find((each) => each.groupId === groupId));
    await tx
      .delete(tokenExclusions)
      .where(and(eq(tokenExclusions.lineageId, token.lineageId), eq(tokenExclusions.groupId, groupId)));
    await recordAudit(tx, actor, [{ ...eventOf("token.readmitted", token, exclusion), before: exclusion }]);
  });
}

/** What a shut-out token creates is shut out too. */
export async function inheritExclusions(tx: Database, parent: Token, child: Token, actor: Actor): Promise<void> {
  if (parent.exclusions.length === 0) return;
  await tx
    .insert(tokenExclusions)
    .values(parent.exclusions.map((each) => ({ ...each, lineageId: child.lineageId, createdAt: actor.now })));
  await recordAudit(
    tx,
    actor,
    parent.exclusions.map((each) => eventOf("token.excluded", child, { ...each, inheritedFrom: parent.id })),
  );
}
