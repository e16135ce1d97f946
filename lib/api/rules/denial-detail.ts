import type { Denial, RuleName } from "@/lib/policy/types";

const DETAILS: Record<RuleName, (where: string) => string> = {
  excluded: (where) => `The token has been shut out of ${where}.`,
  max_lifetime_days: (where) => `The token lives longer than ${where} allows. Rotate it to an earlier date.`,
  forbid_legacy: (where) => `Legacy tokens are forbidden in ${where}. Use a fine-grained token.`,
  forbidden_permissions: (where) => `No token may do this in ${where}.`,
  require_approval: (where) => `The token waits for approval in ${where}.`,
  approval_denied: (where) => `A reviewer denied the token's request in ${where}.`,
  approval_ended: (where) => `The token's approval in ${where} has ended.`,
  permission_struck: (where) => `A reviewer struck this permission from the token in ${where}.`,
};

/** What a denial by a rule adds to its `reason`. */
export function ruleFields({ stoppedBy }: Denial): { rule?: RuleName; group_id?: number | null; detail?: string } {
  if (!stoppedBy) return {};
  const { rule, groupId } = stoppedBy;
  return { rule, group_id: groupId, detail: DETAILS[rule](groupId === null ? "this instance" : "this group's tree") };
}
