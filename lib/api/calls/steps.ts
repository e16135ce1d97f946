import type { RequestContext } from "@/lib/api/route";
import { isPublic } from "@/lib/policy/roles";
import type { DenialReason, TokenCaller } from "@/lib/policy/types";
import { bundlesFor, type Judged, refusalOf } from "./judge";
import { isList } from "./needs";

const STEPS = [
  "The token is alive",
  "Its conditions are met",
  "The place exists",
  "No rule forbids it",
  "A scope covers the place",
  "It holds the permission",
  "No approval is missing",
  "The owner's role allows it",
] as const;
type Title = (typeof STEPS)[number];

const STEP_OF: Readonly<Record<DenialReason, Title>> = {
  malformed_token: "The token is alive",
  unknown_token: "The token is alive",
  expired: "The token is alive",
  revoked: "The token is alive",
  paused: "The token is alive",
  owner_blocked: "The token is alive",
  ip_not_allowed: "Its conditions are met",
  feature_disabled: "Its conditions are met",
  rate_limited: "Its conditions are met",
  undeclared_operation: "Its conditions are met",
  not_found: "The place exists",
  policy_violation: "No rule forbids it",
  outside_boundary: "A scope covers the place",
  missing_permission: "It holds the permission",
  pending_approval: "No approval is missing",
  role_too_low: "The owner's role allows it",
};
const ANSWERS_TO_REQUESTS = ["approval_denied", "approval_ended", "permission_struck"];

export interface StepView {
  readonly title: string;
  readonly state: "passed" | "failed" | "not_needed" | "not_reached";
  readonly detail?: string;
}

/** The first step that an allowed call never comes to, and why. */
function shortcutOf({ catalog }: RequestContext, { need, at, decision }: Judged): [Title, string] | null {
  if (need.roleOnly) return null;
  if (need.skipFor) return ["The place exists", "This operation needs no permission."];
  if (at && need.permissions.every((raw) => isPublic(catalog, at, raw)))
    return ["No rule forbids it", "The place is public, and anyone may do this there."];
  if (isList(need) && (decision.allowed || decision.reason === "role_too_low"))
    return ["The owner's role allows it", "The role decides row by row."];
  if (decision.allowed) return null;
  if (need.entry) return ["It holds the permission", "The query only passes through here."];
  return ["The owner's role allows it", "The role does not decide this."];
}

/**
 * `decide` stops at the first step that fails, so its reason tells how far it got. This only lays that out, and judges
 * nothing.
 */
export async function stepsOf(context: RequestContext, caller: TokenCaller, judged: Judged): Promise<StepView[]> {
  const { denial, at } = judged;
  const failed =
    denial &&
    (ANSWERS_TO_REQUESTS.includes(denial.stoppedBy?.rule ?? "") ? "No approval is missing" : STEP_OF[denial.reason]);
  const [stop, detail] =
    denial && failed ? [failed, await refusalOf(context, caller, denial, at)] : (shortcutOf(context, judged) ?? []);
  const stopsAt = stop ? STEPS.indexOf(stop) : STEPS.length;
  const lacking =
    denial?.reason === "missing_permission" &&
    caller.token.grant.kind === "granular" &&
    bundlesFor(context, judged, denial.lacking);
  const role = at && "id" in at && context.catalog.roles.get(at.accessLevel ?? 0)?.title;
  const facts: Partial<Record<Title, string | undefined>> = {
    "Its conditions are met": caller.token.allowedIps.length > 0 ? `When it comes from ${caller.address}.` : undefined,
    "The owner's role allows it": caller.user.admin ? "Admin" : role || undefined,
  };
  const steps = STEPS.map((title, i): StepView => {
    if (i < stopsAt) return { title, state: "passed", detail: facts[title] };
    if (i > stopsAt) return { title, state: denial ? "not_reached" : "not_needed" };
    const lacks = lacking && lacking.length > 0 && `It lacks ${lacking.map((bundle) => bundle.title).join(" and ")}.`;
    return { title, state: denial ? "failed" : "not_needed", detail: lacks || detail };
  });
  return judged.need.roleOnly && denial?.reason !== "not_found" ? steps.slice(-1) : steps;
}
