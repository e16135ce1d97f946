import { and, eq, isNull } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { type Actor, recordAudit } from "@/lib/governance/audit";

/** Revoking twice is harmless: only the call that ends the token writes an event. */
export function revokeToken(db: Database, tokenId: number, actor: Actor): Promise<void> {
  return db.transaction(async (tx) => {
    const ended = await tx
      .update(tokens)
      .set({ revokedAt: actor.now })
      .where(and(eq(tokens.id, tokenId), isNull(tokens.revokedAt)))
      .returning({ id: tokens.id });
    const change = { action: "token.revoked", before: { revoked: false }, after: { revoked: true } };
    await recordAudit(
      tx,
      actor,
      ended.map(({ id }) => ({ ...change, targetType: "token", targetId: id })),
    );
  });
}
