import type { Catalog } from "@/lib/catalog/types";
import { addressAllowed } from "./addresses";
import { hasBegun } from "./rules";
import { unlocks } from "./scopes";
import type { Approval, Grant, ReviewedTerms, RuleFacts, TokenCaller } from "./types";

const DAY_MS = 24 * 60 * 60 * 1000;

export const approvalIn = ({ approvals }: Pick<RuleFacts, "approvals">, groupId: number | null): Approval | undefined =>
  approvals.find((approval) => approval.groupId === groupId);

export const hasEnded = ({ endsOn }: Pick<Approval, "endsOn">, now: Date): boolean =>
  endsOn !== null && hasBegun(endsOn, now);

/** Whether this call stays within the terms in all but its permissions. */
export function meetsTerms(catalog: Catalog, caller: TokenCaller, terms: ReviewedTerms, now: Date): boolean {
  const { token, address, sudoBy, user, switches } = caller;
  return (
    addressAllowed(address, terms.allowedIps) &&
    now.getTime() < Date.parse(token.ruleFacts.issuedOn) + terms.lifetimeDays * DAY_MS &&
    (!sudoBy || unlocks(catalog, terms.grant, "sudo")) &&
    (!switches.adminMode || !(sudoBy ?? user).admin || unlocks(catalog, terms.grant, "admin_mode"))
  );
}

/** What an approval lets this call use; null for nothing. */
export function approvedGrant(catalog: Catalog, caller: TokenCaller, approval: Approval, now: Date): Grant | null {
  const { approved } = approval;
  return approved && !hasEnded(approval, now) && meetsTerms(catalog, caller, approved, now) ? approved.grant : null;
}
