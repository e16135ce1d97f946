import type { Catalog } from "@/lib/catalog/types";
import { approvalIn, approvedGrant, hasEnded, meetsTerms } from "./approvals";
import { brokenRule, forbids, keepsGoverning, liesUnder } from "./rules";
import { grantHolds, grantReaches, grantsOf } from "./scopes";
import type { Boundary, Denial, Grant, Rule, RuleName, TokenCaller } from "./types";

export interface RuleQuestion {
  readonly catalog: Catalog;
  readonly caller: TokenCaller;
  readonly boundary: Boundary;
  readonly needed: readonly string[];
  readonly now: Date;
}

const stoppedBy = (rule: RuleName, groupId: number | null, lacking: readonly string[] = []): Denial => ({
  allowed: false,
  reason: rule === "require_approval" ? "pending_approval" : "policy_violation",
  lacking,
  stoppedBy: { rule, groupId },
});

const onlyGoverns = ({ caller, needed }: RuleQuestion, rule: Rule): boolean =>
  needed.length > 0 && needed.every((permission) => keepsGoverning(caller, rule, permission));

/** A shut-out, or a rule that no approval can lift. */
export function ruleDenial(question: RuleQuestion): Denial | null {
  const { catalog, caller, boundary, needed, now } = question;
  const facts = caller.token.ruleFacts;
  for (const groupId of facts.excludedFrom) if (liesUnder(boundary, groupId)) return stoppedBy("excluded", groupId);
  for (const rule of facts.rules) {
    if (!liesUnder(boundary, rule.groupId)) continue;
    const broken = brokenRule(rule, facts, now);
    if (broken && !onlyGoverns(question, rule)) return stoppedBy(broken, rule.groupId);
    const forbidden = needed.filter((permission) => forbids(catalog, rule, permission));
    if (forbidden.length > 0) return stoppedBy("forbidden_permissions", rule.groupId, forbidden);
  }
  return null;
}

function unapproved(question: RuleQuestion, rule: Rule): Denial | null {
  const { catalog, caller, boundary, needed, now } = question;
  const approval = approvalIn(caller.token.ruleFacts, rule.groupId);
  if (!approval) return onlyGoverns(question, rule) ? null : stoppedBy("require_approval", rule.groupId);
  const holdsAll = (grant: Grant | null): boolean =>
    grant !== null &&
    grantReaches(grant, boundary, caller.user.id) &&
    needed.every((permission) => grantHolds(catalog, grant, boundary, caller.user.id, permission));
  if (holdsAll(approvedGrant(catalog, caller, approval, now))) return null;

  const { status, answered } = approval;
  if (status === "asked_again" || !holdsAll(answered.grant) || !meetsTerms(catalog, caller, answered, now))
    return stoppedBy("require_approval", rule.groupId);
  if (status === "denied") return stoppedBy("approval_denied", rule.groupId);
  return stoppedBy(hasEnded(approval, now) ? "approval_ended" : "permission_struck", rule.groupId);
}

/** What the token holds, but a reviewer has not let it use. */
export function approvalDenial(question: RuleQuestion): Denial | null {
  for (const rule of question.caller.token.ruleFacts.rules) {
    const denial = rule.requireApproval && liesUnder(question.boundary, rule.groupId) && unapproved(question, rule);
    if (denial) return denial;
  }
  return null;
}

/** Whether the token's scopes and the rules let it into the boundary at all, whichever permissions they refuse there. */
export function isAdmitted(at: Omit<RuleQuestion, "needed">): boolean {
  const question = { ...at, needed: [] };
  return (
    grantsOf(at.caller.token).every((grant) => grantReaches(grant, at.boundary, at.caller.user.id)) &&
    !ruleDenial(question) &&
    !approvalDenial(question)
  );
}
