import { Denied, denialResponse } from "@/lib/api/denials";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import { letsThrough } from "@/lib/api/graphql/enforce/authorize";
import type { RequestContext } from "@/lib/api/route";
import type { AssignablePermission } from "@/lib/catalog/types";
import { decide } from "@/lib/policy/decide";
import { bundlesGranting } from "@/lib/policy/missing";
import { judgedAt } from "@/lib/policy/smallest-scopes";
import type { Caller, Decision, Denial } from "@/lib/policy/types";
import { type CallNeed, isList } from "./needs";
import { isUnpicked, somePlace } from "./place-finder";

type Setting = Pick<RequestContext, "catalog" | "now" | "origin">;

export interface Judged {
  readonly need: CallNeed;
  /** What `decide` was asked about. For a list, that is a private row of it. */
  readonly at: FoundBoundary | null;
  readonly decision: Decision;
  /** Null when the call gets past this, as it may despite a denial. */
  readonly denial: Denial | null;
}

function boundaryOf({ boundary, inside }: CallNeed, caller: Caller): FoundBoundary | null {
  if (!boundary) return null;
  if ("everywhere" in boundary) return somePlace(boundary.type, 0, "");
  const home = "user" in caller ? caller.user.botPlaceId : null;
  if ("id" in boundary && isUnpicked(boundary) && home !== null)
    return judgedAt({ boundary: { ...boundary, ancestorIds: [home] }, inside });
  // Someone who can see a group may be a member of projects in it, and not of the group.
  const seen = inside && "id" in boundary ? { ...boundary, accessLevel: boundary.accessLevel ?? 0 } : boundary;
  return judgedAt({ boundary: seen, inside });
}

/** Asks the real decision. Nothing is run, and nothing is logged. */
export function judge({ catalog, now }: Setting, caller: Caller, need: CallNeed): Judged {
  const { permissions, skipFor } = need;
  const at = boundaryOf(need, caller);
  const who: Caller = need.roleOnly && "user" in caller ? { kind: "session", user: caller.user } : caller;
  const decision = decide({
    catalog,
    caller: who,
    now,
    boundary: at,
    requirement: skipFor ? { skipFor } : { permissions },
  });
  // The role differs from row to row of a list, and is not known for a place that is yet to be picked.
  const roleIsMoot = need.anyRole || isList(need) || isUnpicked(need.boundary);
  const passes =
    decision.allowed ||
    (roleIsMoot && decision.reason === "role_too_low") ||
    (need.entry && at !== null && letsThrough({ catalog, caller, now }, decision, at));
  return { need, at, decision, denial: passes || decision.allowed ? null : decision };
}

export const isOfScopes = ({ reason }: Denial): boolean =>
  reason === "outside_boundary" || reason === "missing_permission";

export const bundlesFor = (
  { catalog }: Setting,
  { need, at }: Judged,
  raw = need.permissions,
): AssignablePermission[] => (at ? bundlesGranting(catalog, raw, at.type) : []);

/** What the API itself would say. */
export async function refusalOf(setting: Setting, caller: Caller, denial: Denial, at: Judged["at"]): Promise<string> {
  if (denial.reason === "not_found") return "It names no group or project that the token's owner can see.";
  if (denial.reason === "undeclared_operation") return "The operation declares no permission, so it is refused to all.";
  const response = denialResponse(setting.catalog, new Denied(denial, caller, at), setting.origin);
  const body = (await response.json()) as Record<string, string | undefined>;
  const scopes = body.scope ? ` Any of these legacy scopes would do: ${body.scope.replaceAll(" ", ", ")}.` : "";
  return (body.detail ?? body.error_description ?? body.message ?? denial.reason) + scopes;
}

/** What a call may need besides, or shows more with. */
export const noteOn = (setting: Setting, judged: Judged): string =>
  `It also needs ${
    bundlesFor(setting, judged)
      .map(({ title }) => title)
      .join(" and ") || judged.need.permissions.join(" and ")
  } ${judged.need.purpose}.`;
