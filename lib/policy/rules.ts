import type { Catalog } from "@/lib/catalog/types";
import type { Boundary, Person, Rule, RuleFacts, TokenCaller } from "./types";

export const NO_RULE: Omit<Rule, "groupId"> = {
  maxLifetimeDays: null,
  requireApproval: false,
  soleOwnerMayApprove: false,
  forbidLegacy: false,
  forbidLegacyFrom: null,
  forbiddenPermissions: [],
  savedByLineageId: null,
};

/** The raw permissions of the routes that manage rules and approvals. */
export const GOVERNING = ["read_token_rule", "update_token_rule", "read_token_request", "approve_token_request"];

/** The instance, whose id is null, holds every boundary. */
export function liesUnder(boundary: Boundary, groupId: number | null): boolean {
  return groupId === null || ("id" in boundary && (boundary.id === groupId || boundary.ancestorIds.includes(groupId)));
}

export const hasBegun = (day: string, now: Date): boolean => now >= new Date(`${day}T00:00:00Z`);

export const forbidsLegacy = (rule: Pick<Rule, "forbidLegacy" | "forbidLegacyFrom">, now: Date): boolean =>
  rule.forbidLegacy && (rule.forbidLegacyFrom === null || hasBegun(rule.forbidLegacyFrom, now));

/** The rule that a token breaks by what it is, whatever it asks for. */
export function brokenRule(
  rule: Rule,
  { lifetimeDays, legacy }: Pick<RuleFacts, "lifetimeDays" | "legacy">,
  now: Date,
): "max_lifetime_days" | "forbid_legacy" | null {
  if (legacy && forbidsLegacy(rule, now)) return "forbid_legacy";
  return rule.maxLifetimeDays !== null && lifetimeDays > rule.maxLifetimeDays ? "max_lifetime_days" : null;
}

/** By raw permission, so that neither a legacy scope nor an older bundle gets round it. */
export const forbids = (catalog: Catalog, rule: Rule, permission: string): boolean =>
  (catalog.bundlesByRaw.get(permission) ?? []).some(({ name }) => rule.forbiddenPermissions.includes(name));

/**
 * Rules must not lock out the token that saved them, nor an admin out of a group's: with approval required,
 * no first token could be approved over the API.
 */
export const isExempt = (rule: Rule, lineageId: number | null, { admin }: Pick<Person, "admin">): boolean =>
  (lineageId !== null && rule.savedByLineageId === lineageId) || (admin && rule.groupId !== null);

/** An exempt token keeps managing rules and approvals, and nothing else. */
export const keepsGoverning = ({ token, user }: TokenCaller, rule: Rule, permission: string): boolean =>
  GOVERNING.includes(permission) && isExempt(rule, token.ruleFacts.lineageId, user);
