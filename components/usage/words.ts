import { say } from "@/components/words/say";
import type { WhereView } from "@/lib/api/usage/call-view";
import type { Outcome } from "@/lib/usage/notes";
import type { PeriodCause } from "@/lib/usage/period";

export const OUTCOME_TITLES: Record<Outcome, string> = {
  allowed: "Allowed",
  malformed_token: "Malformed secret",
  unknown_token: "Not for tokens",
  expired: "Expired",
  revoked: "Revoked",
  paused: "Paused",
  owner_blocked: "Owner blocked",
  ip_not_allowed: "Address not allowed",
  feature_disabled: "Switched off",
  rate_limited: "Rate limited",
  undeclared_operation: "Undeclared operation",
  not_found: "Not found",
  policy_violation: "Against a rule",
  pending_approval: "Waiting for approval",
  outside_boundary: "Outside its scopes",
  missing_permission: "Missing permission",
  role_too_low: "Role too low",
};

/** Why a period goes no further back. */
export const PERIOD_STARTS: Record<PeriodCause, string> = {
  created: "That is the token's whole life.",
  asked: "Earlier calls are left out, as you chose.",
  retention: "Earlier calls are no longer kept.",
  log_began: "The log began then, so what the token needed earlier is unknown.",
  dropped: "Some calls before then could not be logged, so the time before proves nothing.",
};

export function whereText({ type, path }: WhereView): string {
  return (
    path ?? { user: "the account", instance: "the instance", project: say("a project"), group: say("a group") }[type]
  );
}
