import { createHash } from "node:crypto";
import { sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokenReviews } from "@/lib/db/schema/review";
import { AppError } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { DAY_MS } from "@/lib/tokens/days";
import { lockLineages } from "@/lib/tokens/lock";
import { allOf, integers } from "./conditions";
import { listInventory, type SeenToken } from "./inventory";
import { isLive, type Lens } from "./lens";

type Snapshot = Pick<
  typeof tokenReviews.$inferSelect,
  "scopes" | "legacyScopes" | "allowedIps" | "rateLimitPerMinute" | "findings"
>;

const snapshotOf = ({ scopes, legacyScopes, allowedIps, rateLimitPerMinute, findings }: SeenToken): Snapshot => ({
  scopes: scopes.map(({ access, placeId, permissions }) => ({ access, place_id: placeId, permissions })),
  legacyScopes: legacyScopes ?? [],
  allowedIps,
  rateLimitPerMinute,
  findings,
});

/** Stands for what a reviewer sees. The token's `version` would not do: it tells a group of edits elsewhere. */
export const fingerprintOf = (token: SeenToken): string =>
  createHash("sha256")
    .update(JSON.stringify([token.id, snapshotOf(token)]))
    .digest("hex")
    .slice(0, 32);

export interface Review {
  readonly tokenIds: readonly number[];
  /** When given, each token must still have one of these. */
  readonly fingerprints?: readonly string[];
  readonly days: number;
  readonly note?: string;
}

/** All or none. Returns when the review falls due. */
export async function markReviewed(db: Database, lens: Lens, review: Review, actor: Actor): Promise<Date> {
  const { tokenIds, fingerprints, days, note = null } = review;
  const groupId = lens.group?.id ?? null;
  const dueAt = new Date(actor.now.getTime() + days * DAY_MS);
  await db.transaction(async (tx) => {
    await lockLineages(tx, tokenIds);
    const where = allOf(sql`tokens.id = any(${integers(tokenIds)})`, isLive(lens), lens.listed);
    const { items } = await listInventory(tx, lens, { where }, { page: 1, per_page: tokenIds.length });
    const absent = tokenIds.find((id) => !items.some((token) => token.id === id));
    if (absent !== undefined)
      throw new AppError("not_found", `token_ids has ${absent}, which is no live token in this inventory`, {
        field: "token_ids",
      });
    for (const token of items) {
      if (fingerprints && !fingerprints.includes(fingerprintOf(token)))
        throw new AppError("conflict", `“${token.name}” has changed since it was shown. Look at it again.`, {
          field: "fingerprints",
        });
      const values = { ...snapshotOf(token), reviewerId: actor.userId, reviewedAt: actor.now, dueAt, note };
      await tx
        .insert(tokenReviews)
        .values({ ...values, lineageId: token.lineageId, groupId })
        .onConflictDoUpdate({ target: [tokenReviews.lineageId, tokenReviews.groupId], set: values });
    }
    await recordAudit(
      tx,
      actor,
      items.map(({ id, findings, review: last }) => ({
        action: "token.reviewed",
        targetType: "token",
        targetId: id,
        before: last ? { dueAt: new Date(last.dueAt), note: last.note } : undefined,
        after: { groupId, dueAt, note, findings },
      })),
    );
  });
  return dueAt;
}
