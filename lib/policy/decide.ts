import type { Catalog } from "@/lib/catalog/types";
import { addressAllowed } from "./addresses";
import { isVisible, notPublic, roleAllows } from "./roles";
import { approvalDenial, type RuleQuestion, ruleDenial } from "./rule-denials";
import { grantHolds, grantReaches } from "./scopes";
import { closedFeature, closesAny, mayUseFineGrained } from "./switches";
import type { Boundary, Caller, Decision, Denial, DenialReason, Grant, Requirement, TokenCaller } from "./types";

export interface Question {
  readonly catalog: Catalog;
  readonly caller: Caller;
  readonly requirement: Requirement | undefined;
  /** Null when the request names nothing that exists. */
  readonly boundary: Boundary | null;
  readonly now: Date;
}

const ALLOW: Decision = { allowed: true };
const deny = (reason: DenialReason, lacking: readonly string[] = []): Denial => ({ allowed: false, reason, lacking });

// Every call comes through here, so a list is made only when there is something to put in it.
function adding(list: string[] | undefined, permission: string): string[] {
  if (!list) return [permission];
  list.push(permission);
  return list;
}

// Inclusive, so a zero-length lifetime never grants access.
export const isExpired = (expiresAt: Date, now: Date): boolean => now.getTime() >= expiresAt.getTime();

function conditionDenial({ user, token, address, switches, retryAfterSeconds }: TokenCaller): Denial | null {
  const { successor } = token;
  if (!addressAllowed(address, token.allowedIps) || (successor && !addressAllowed(address, successor.allowedIps)))
    return deny("ip_not_allowed");
  if (
    !mayUseFineGrained(switches, user.id) &&
    (token.grant.kind === "granular" || successor?.grant.kind === "granular")
  )
    return deny("feature_disabled");
  return retryAfterSeconds === undefined ? null : deny("rate_limited");
}

/** The first steps of `decide`, which need no boundary: a request with an unusable credential can stop here. */
export function credentialDenial(caller: Caller, now: Date): Denial | null {
  if (caller.kind === "anonymous") return null;
  if (caller.kind === "bad_secret") return deny(caller.reason);
  if (caller.kind === "token" && caller.token.revoked) return deny("revoked");
  if (caller.kind === "token" && isExpired(caller.token.expiresAt, now)) return deny("expired");
  if (caller.kind === "token" && caller.token.paused) return deny("paused");
  if (caller.user.blocked) return deny("owner_blocked");
  return caller.kind === "token" ? conditionDenial(caller) : null;
}

function featureDenial(catalog: Catalog, caller: TokenCaller, permissions: readonly string[]): Denial | null {
  const closed = permissions.filter((permission) => closedFeature(catalog, caller, permission));
  return closed.length > 0 ? deny("feature_disabled", closed) : null;
}

function grantDenial(
  catalog: Catalog,
  grant: Grant,
  ownerId: number,
  boundary: Boundary,
  needed: readonly string[],
): Denial | null {
  let lacking: string[] | undefined;
  for (const permission of needed)
    if (!grantHolds(catalog, grant, boundary, ownerId, permission)) lacking = adding(lacking, permission);
  if (!lacking) return null;
  return deny(grantReaches(grant, boundary, ownerId) ? "missing_permission" : "outside_boundary", lacking);
}

/** Approval comes after the scopes: a token does not wait for what it never asked for. */
function tokenDenial(question: RuleQuestion): Denial | null {
  const { catalog, caller, boundary, needed } = question;
  const { token, user } = caller;
  return (
    ruleDenial(question) ??
    grantDenial(catalog, token.grant, user.id, boundary, needed) ??
    (token.successor && grantDenial(catalog, token.successor.grant, user.id, boundary, needed)) ??
    approvalDenial(question)
  );
}

/** The one access decision. It denies by default, and the first step that fails gives the reason. */
export function decide({ catalog, caller, requirement, boundary, now }: Question): Decision {
  const dead = credentialDenial(caller, now);
  if (dead) return dead;

  if (requirement && "skipFor" in requirement) {
    return requirement.skipFor === "anyone" || requirement.skipFor === caller.kind ? ALLOW : deny("unknown_token");
  }

  // With no credential every denial is "sign in", so that it tells nothing about what exists.
  const user = "user" in caller ? caller.user : null;
  if (!requirement || requirement.permissions.length === 0)
    return deny(user ? "undeclared_operation" : "unknown_token");
  const { permissions } = requirement;
  const closed = caller.kind === "token" && closesAny(caller.switches) && featureDenial(catalog, caller, permissions);
  if (closed) return closed;
  if (!boundary || !isVisible(user, boundary)) return deny(user ? "not_found" : "unknown_token");

  const needed = notPublic(catalog, boundary, permissions);
  if (needed.length === 0) return ALLOW;
  if (!user) return deny("unknown_token");

  const refused = caller.kind === "token" && tokenDenial({ catalog, caller, boundary, needed, now });
  if (refused) return refused;

  let aboveRole: string[] | undefined;
  for (const permission of needed)
    if (!roleAllows(catalog, user, boundary, permission)) aboveRole = adding(aboveRole, permission);
  return aboveRole ? deny("role_too_low", aboveRole) : ALLOW;
}
