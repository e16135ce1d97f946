import { and, asc, eq, gt, isNull, or, type SQL } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { readSwitches } from "@/lib/governance/switches";
import { grantsOf } from "@/lib/policy/scopes";
import { DEFAULT_SWITCHES, throughToken } from "@/lib/policy/switches";
import type { TokenCaller } from "@/lib/policy/types";
import { factsOf, findNewest, type Token, tokenColumns } from "@/lib/tokens/token";

export interface LiveToken {
  readonly token: Token;
  readonly owner: User;
  /** The token at its strongest: what a pause, an address limit or a switch holds back today can return tomorrow. */
  readonly caller: TokenCaller;
}

/** The tokens that are neither revoked nor expired, of the `users` rows that `owners` admits. */
export async function liveTokens(db: Database, catalog: Catalog, owners: SQL, now: Date): Promise<LiveToken[]> {
  const switches = { ...DEFAULT_SWITCHES, adminMode: (await readSwitches(db)).adminMode };
  const unexpired = and(isNull(tokens.revokedAt), gt(tokens.expiresOn, now.toISOString().slice(0, 10)));
  const rows = await db
    .select({ token: tokenColumns, owner: users })
    .from(tokens)
    .innerJoin(users, eq(users.id, tokens.userId))
    .where(and(owners, or(unexpired, gt(tokens.overlapEndsAt, now))))
    .orderBy(asc(tokens.id));

  const live: LiveToken[] = [];
  for (const { token, owner } of rows) {
    const facts = factsOf(token, now, token.revokedAt && (await findNewest(db, token.lineageId)));
    const successor = facts.successor && { ...facts.successor, allowedIps: [] };
    const user = throughToken(catalog, switches, { ...owner, blocked: false }, grantsOf(facts));
    const awake = { ...facts, paused: false, allowedIps: [], successor };
    if (!facts.revoked)
      live.push({ token, owner, caller: { kind: "token", user, token: awake, address: null, switches } });
  }
  return live;
}
