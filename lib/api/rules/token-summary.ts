import { eq, inArray, sql } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import { users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { found } from "@/lib/errors/app-error";
import { usageSeenBy } from "@/lib/review/lens";
import { lifetimeOf, type Token } from "@/lib/tokens/token";

/** A token as a reviewer may know it: nothing of what it holds outside their tree. */
export const summarySchema = z.object({
  id: z.int(),
  name: z.string(),
  owner: z.object({ id: z.int(), username: z.string(), name: z.string(), bot: z.boolean() }),
  granular: z.boolean(),
  expires_at: z.iso.date(),
  lifetime_days: z.int(),
  last_used_at: z.iso.datetime().nullable().describe("For a group, the last allowed use in its tree."),
});
export type TokenSummary = z.output<typeof summarySchema>;

export async function loadPeople(db: Database, ids: readonly number[]): Promise<Map<number, TokenSummary["owner"]>> {
  const rows = await db
    .select()
    .from(users)
    .where(inArray(users.id, [...new Set(ids)]));
  return new Map(
    rows.map(({ id, username, name, botPlaceId }) => [id, { id, username, name, bot: botPlaceId !== null }]),
  );
}

/** Reads the last use of all these tokens at once, as the inventory of that group, or the instance, has it. */
export async function loadLastUse(
  db: Database,
  groupId: number | null,
  shown: readonly Token[],
): Promise<(token: Token) => Date | null> {
  if (groupId === null) return ({ lastUsedAt }) => lastUsedAt;
  const rows = await db
    .select({ id: tokens.id, at: sql`${usageSeenBy(groupId).lastUsedAt}`.mapWith(tokens.lastUsedAt) })
    .from(tokens)
    .innerJoin(users, eq(users.id, tokens.userId))
    .where(
      inArray(
        tokens.id,
        shown.map(({ id }) => id),
      ),
    );
  const byId = new Map(rows.map(({ id, at }) => [id, at]));
  return ({ id }) => byId.get(id) ?? null;
}

export const summaryOf = (
  token: Token,
  people: ReadonlyMap<number, TokenSummary["owner"]>,
  lastUsedAt: Date | null,
): TokenSummary => ({
  id: token.id,
  name: token.name,
  owner: found(people.get(token.userId)),
  granular: token.legacyScopes === null,
  expires_at: token.expiresOn,
  lifetime_days: lifetimeOf(token),
  last_used_at: lastUsedAt?.toISOString() ?? null,
});
