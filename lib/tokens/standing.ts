import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { findPlaces, type Place } from "@/lib/directory/places";
import { rangesWithin } from "@/lib/policy/addresses";
import { approvalIn, hasEnded } from "@/lib/policy/approvals";
import { namesIn, without } from "@/lib/policy/common-grant";
import { brokenRule, forbids } from "@/lib/policy/rules";
import { legacyScopesHold } from "@/lib/policy/scopes";
import type { Approval, ReviewedTerms, Rule } from "@/lib/policy/types";
import { excessOver, type RequestedGrant } from "@/lib/policy/within";
import { lifetimeOf, ruleFactsOf, type Token, termsOfToken } from "./token";
import { partIn, placeGrants, ruledGroupsReached, type TokenInTree } from "./tree";

export const APPROVAL_STATES = ["pending", "approved", "denied", "ended"] as const;
export type ApprovalState = (typeof APPROVAL_STATES)[number];

/** How a token goes beyond some terms. */
export interface Widening {
  readonly names: readonly string[];
  readonly addresses: boolean;
  readonly lifetime: boolean;
}

export function wideningOver(catalog: Catalog, { token, part }: TokenInTree, terms: ReviewedTerms): Widening {
  const ownerId = token.userId;
  // A name that has left the catalog grants nothing, so there is nothing in it to wait for.
  const vanished = part.kind === "legacy" ? [] : namesIn(part).filter((name) => !catalog.assignable.has(name));
  return {
    names: excessOver(catalog, { ownerId, grant: terms.grant }, { ownerId, grant: without(part, vanished) }),
    addresses: !rangesWithin(token.allowedIps, terms.allowedIps),
    lifetime: lifetimeOf(token) > terms.lifetimeDays,
  };
}

export function approvalState(catalog: Catalog, asked: TokenInTree, groupId: number | null, now: Date): ApprovalState {
  const approval = approvalIn(asked.token, groupId);
  if (!approval || approval.status === "asked_again") return "pending";
  const { names, addresses, lifetime } = wideningOver(catalog, asked, approval.answered);
  if (names.length > 0 || addresses || lifetime) return "pending";
  if (approval.status === "denied") return "denied";
  return hasEnded(approval, now) ? "ended" : "approved";
}

/** The rule's forbidden permissions of which the grant holds at least a part. */
export function forbiddenIn(catalog: Catalog, rule: Rule, grant: RequestedGrant): string[] {
  const held = new Set(namesIn(grant).flatMap((name) => catalog.assignable.get(name)?.permissions ?? []));
  const holds = (raw: string): boolean =>
    grant.kind === "legacy" ? legacyScopesHold(catalog, grant, raw) : held.has(raw);
  return rule.forbiddenPermissions.filter((name) =>
    catalog.assignable.get(name)?.permissions.some((raw) => forbids(catalog, rule, raw) && holds(raw)),
  );
}

/** How a token stands with one set of rules. It explains; `decide` enforces. */
export interface Standing {
  readonly rule: Rule;
  readonly broken: ReturnType<typeof brokenRule>;
  readonly forbidden: readonly string[];
  /** Null where none is required. */
  readonly state: ApprovalState | null;
  readonly approval: Approval | undefined;
}

export function standingWith(catalog: Catalog, rule: Rule, asked: TokenInTree, now: Date): Standing {
  return {
    rule,
    broken: brokenRule(rule, ruleFactsOf(asked.token), now),
    forbidden: forbiddenIn(catalog, rule, asked.part),
    state: rule.requireApproval ? approvalState(catalog, asked, rule.groupId, now) : null,
    approval: rule.requireApproval ? approvalIn(asked.token, rule.groupId) : undefined,
  };
}

export interface PlacedStanding extends Standing {
  readonly tree: Place | null;
  readonly part: RequestedGrant;
}

/** Reads what is needed for all these tokens at once. The lookup gives a standing for each set of rules that one reaches. */
export async function loadStandings(
  db: Database,
  catalog: Catalog,
  tokens: readonly Token[],
  now: Date,
): Promise<(token: Token) => PlacedStanding[]> {
  if (tokens.every(({ rules }) => rules.length === 0)) return () => [];
  const reached = await ruledGroupsReached(
    db,
    tokens.map(({ id }) => id),
  );
  const groups = await findPlaces(db, null, [...new Set([...reached.values()].flat())]);
  const placed = await placeGrants(
    db,
    tokens.map((token) => termsOfToken(token).grant),
  );
  return (token) =>
    token.rules.flatMap((rule) => {
      const tree = groups.find(({ id }) => id === rule.groupId && reached.get(token.id)?.includes(id)) ?? null;
      if (!tree && rule.groupId !== null) return [];
      const part = partIn(placed(termsOfToken(token).grant), tree);
      return { ...standingWith(catalog, rule, { token, part }, now), tree, part };
    });
}

export const standingsOf = async (db: Database, catalog: Catalog, token: Token, now: Date): Promise<PlacedStanding[]> =>
  (await loadStandings(db, catalog, [token], now))(token);
