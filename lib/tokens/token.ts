import { and, eq, getTableColumns, isNull, sql } from "drizzle-orm";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { type TokenRow, tokens } from "@/lib/db/schema/tokens";
import type { BotSeat } from "@/lib/directory/bots";
import { rulesColumn } from "@/lib/governance/rules";
import { isExpired } from "@/lib/policy/decide";
import type { Approval, Limits, PlaceType, Rule, RuleFacts, Scope, Terms, TokenFacts } from "@/lib/policy/types";
import { dayOf, daysBetween, startOf } from "./days";

export interface StoredScope extends Scope {
  readonly placeType: PlaceType | null;
}

export interface Exclusion {
  readonly groupId: number;
  readonly reason: string | null;
}

export interface Token extends TokenRow {
  /** Empty on a legacy token. In the order they were given. */
  readonly scopes: readonly StoredScope[];
  /** Set on a group or project token. */
  readonly bot: BotSeat | null;
  /** All that are set, since a place can enter any tree at any time. */
  readonly rules: readonly Rule[];
  readonly approvals: readonly Approval[];
  readonly exclusions: readonly Exclusion[];
}

/** A token with all that it is judged by, in one statement, so that everything is read from one moment. */
export const tokenColumns = {
  ...getTableColumns(tokens),
  scopes: sql<StoredScope[]>`coalesce((
    select json_agg(json_build_object(
      'access', s.access, 'placeId', s.place_id, 'placeType', p.type, 'permissions', s.permissions) order by s.id)
    from token_scopes s left join places p on p.id = s.place_id
    where s.token_id = tokens.id), '[]')`,
  bot: sql<BotSeat | null>`(
    select json_build_object('placeId', u.bot_place_id, 'placeType', u.bot_place_type, 'accessLevel', m.access_level)
    from users u left join memberships m on m.user_id = u.id and m.place_id = u.bot_place_id
    where u.id = tokens.user_id and u.bot_place_id is not null)`,
  rules: rulesColumn,
  approvals: sql<Approval[]>`coalesce((
    select json_agg(json_build_object(
      'groupId', a.group_id, 'status', a.status, 'answered', a.answered, 'approved', a.approved, 'struck', a.struck,
      'endsOn', a.ends_on, 'comment', a.comment, 'reviewerId', a.reviewer_id, 'answeredAt', a.answered_at) order by a.id)
    from token_approvals a where a.lineage_id = tokens.lineage_id), '[]')`,
  exclusions: sql<Exclusion[]>`coalesce((
    select json_agg(json_build_object('groupId', e.group_id, 'reason', e.reason) order by e.group_id)
    from token_exclusions e where e.lineage_id = tokens.lineage_id), '[]')`,
};

export async function findToken(db: Database, id: unknown): Promise<Token | null> {
  const tokenId = toId(id);
  if (tokenId === null) return null;
  const [token] = await db.select(tokenColumns).from(tokens).where(eq(tokens.id, tokenId));
  return token ?? null;
}

/** The token that stands at the end of a lineage today, whether or not it still works. */
export async function findNewest(db: Database, lineageId: number): Promise<Token | null> {
  const [token] = await db
    .select(tokenColumns)
    .from(tokens)
    .where(and(eq(tokens.lineageId, lineageId), isNull(tokens.successorId)));
  return token ?? null;
}

type JudgedColumn = "id" | "lineageId" | "legacyScopes" | "createdAt" | "expiresOn" | "revokedAt" | "paused";

/** As much of a token as the decision needs. */
export interface JudgedToken extends Pick<Token, JudgedColumn | keyof Limits | "rules" | "approvals"> {
  readonly scopes: readonly Scope[];
  readonly bot: Pick<BotSeat, "placeType"> | null;
  readonly exclusions: readonly Pick<Exclusion, "groupId">[];
}

export function termsOfToken({ legacyScopes, scopes, bot, allowedIps, rateLimitPerMinute }: JudgedToken): Terms {
  return {
    grant: legacyScopes
      ? { kind: "legacy", scopes: legacyScopes, tokenType: bot?.placeType ?? "personal" }
      : { kind: "granular", scopes },
    allowedIps,
    rateLimitPerMinute,
  };
}

export const isInOverlap = ({ overlapEndsAt }: Pick<TokenRow, "overlapEndsAt">, now: Date): boolean =>
  overlapEndsAt !== null && !isExpired(overlapEndsAt, now);

/** How much longer the reply to the self-rotation that made this token is held. Until then nobody knows of it. */
export const msUntilSettled = ({ settledAt }: TokenRow, now: Date): number =>
  Math.max(0, (settledAt ?? now).getTime() - now.getTime());

export const lifetimeOf = ({ createdAt, expiresOn }: Pick<TokenRow, "createdAt" | "expiresOn">): number =>
  daysBetween(dayOf(createdAt), expiresOn);

export function ruleFactsOf(token: JudgedToken): RuleFacts {
  return {
    lineageId: token.lineageId,
    issuedOn: dayOf(token.createdAt),
    lifetimeDays: lifetimeOf(token),
    legacy: token.legacyScopes !== null,
    rules: token.rules,
    approvals: token.approvals,
    excludedFrom: token.exclusions.map(({ groupId }) => groupId),
  };
}

/** With any overlap left aside. */
export function ownFactsOf(token: JudgedToken): TokenFacts {
  const { grant, allowedIps, rateLimitPerMinute } = termsOfToken(token);
  return {
    grant,
    allowedIps,
    rateLimitPerMinute,
    id: token.id,
    expiresAt: startOf(token.expiresOn),
    paused: token.paused,
    ruleFacts: ruleFactsOf(token),
    revoked: token.revokedAt !== null,
    successor: null,
  };
}

export function duringOverlap(own: TokenFacts, endsAt: Date | null, newest: Token | null): TokenFacts {
  if (!endsAt || !newest || newest.revokedAt) return own;
  return { ...own, expiresAt: endsAt, revoked: false, paused: newest.paused, successor: termsOfToken(newest) };
}

/** A rotated-out secret is revoked, unless its overlap is running and `newest` is alive. */
export function factsOf(token: Token, now: Date, newest: Token | null = null): TokenFacts {
  const own = ownFactsOf(token);
  return isInOverlap(token, now) ? duringOverlap(own, token.overlapEndsAt, newest) : own;
}

/** `retiring`: rotated out, but its overlap is running. */
export type TokenState = "active" | "paused" | "retiring" | "revoked" | "expired";

export function stateOf(token: TokenRow, now: Date): TokenState {
  if (token.revokedAt) return isInOverlap(token, now) ? "retiring" : "revoked";
  if (isExpired(startOf(token.expiresOn), now)) return "expired";
  return token.paused ? "paused" : "active";
}
