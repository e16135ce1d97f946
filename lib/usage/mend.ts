import { BREADTHS, type Catalog, type LegacyScope } from "@/lib/catalog/types";
import type { Place } from "@/lib/directory/places";
import { isPublic, roleAllows } from "@/lib/policy/roles";
import { legacyScopesHold } from "@/lib/policy/scopes";
import { smallestScopes } from "@/lib/policy/smallest-scopes";
import type { Access, Denial, DenialReason, Grant } from "@/lib/policy/types";
import { whyNotOffered } from "@/lib/tokens/legacy-offer";
import { type Judged, judge } from "./replay";
import type { DeniedUse, Where } from "./uses";

/** One permission at one place, or one legacy scope, which has no access value. */
export interface Addition {
  readonly name: string;
  readonly access: Access | null;
  readonly place: Place | null;
  readonly denials: readonly Mendable[];
}

export interface Mendable extends DeniedUse {
  readonly permission: string;
  readonly at: Where;
  readonly reason: DenialReason;
  /** Set where the addition would wait for a reviewer. */
  readonly waitsFor: Denial["stoppedBy"];
}

/** A denial that no scope mends. `not_grantable`: no permission that this token could be given holds what it needs. */
export interface Obstacle {
  readonly use: DeniedUse;
  readonly reason: DenialReason | "sudo" | "not_grantable";
  readonly stoppedBy?: Denial["stoppedBy"];
}

export interface Mending {
  readonly additions: readonly Addition[];
  readonly obstacles: readonly Obstacle[];
  /** Refused then, and allowed today. */
  readonly mended: readonly DeniedUse[];
}

const byScope = (reason: string): boolean => reason === "missing_permission" || reason === "outside_boundary";
const needOf = (use: Pick<Mendable, "permission" | "at">) => ({ permissions: [use.permission], boundary: use.at });

function narrowestLegacyScope(catalog: Catalog, { caller }: Judged, permission: string): LegacyScope | undefined {
  const { grant } = caller.token;
  if (grant.kind !== "legacy") return undefined;
  const sizeOf = ({ permissions }: LegacyScope): number =>
    permissions === "all" ? catalog.raw.size : permissions.size;
  return [...catalog.legacyScopes.values()]
    .filter((scope) => !scope.unlocks && !whyNotOffered(scope, caller.user, caller.switches))
    .filter(({ name }) => legacyScopesHold(catalog, { ...grant, scopes: [...grant.scopes, name] }, permission))
    .sort((a, b) => BREADTHS.indexOf(b.breadth) - BREADTHS.indexOf(a.breadth) || sizeOf(a) - sizeOf(b))[0];
}

/** The grant with just enough more for this one use; null if there is none. */
function widenedFor(catalog: Catalog, judged: Judged, permission: string, at: Where): Grant | null {
  const { token, user } = judged.caller;
  if (token.grant.kind === "legacy") {
    const scope = narrowestLegacyScope(catalog, judged, permission);
    return scope ? { ...token.grant, scopes: [...token.grant.scopes, scope.name] } : null;
  }
  const { scopes } = smallestScopes(catalog, [needOf({ permission, at })]);
  const mayHold = scopes.length > 0 && (user.botPlaceId === null || at.type !== "instance");
  return mayHold ? { kind: "granular", scopes } : null;
}

/** Decides again, as things stand today. A scope is offered only where it would be the last thing in the way. */
function reconsider(catalog: Catalog, judged: Judged, use: DeniedUse): Mendable | Obstacle | "mended" {
  const { permission, at, outcome } = use;
  if (outcome === "allowed") return "mended";
  if (!at || permission === null) {
    if (use.placeId !== null) return { use, reason: "not_found" };
    return { use, reason: byScope(outcome) ? "sudo" : outcome };
  }
  // The role was that of whomever it acted as.
  if (use.sudo && !byScope(outcome)) return { use, reason: outcome };
  const today = judge(catalog, judged, permission, at);
  if (today.allowed) return "mended";
  if (!byScope(today.reason)) return { use, reason: today.reason, stoppedBy: today.stoppedBy };

  const { caller } = judged;
  if (!isPublic(catalog, at, permission) && !roleAllows(catalog, caller.user, at, permission))
    return { use, reason: "role_too_low" };
  const grant = widenedFor(catalog, judged, permission, at);
  if (!grant) return { use, reason: "not_grantable" };
  const then = judge(catalog, { ...judged, caller: { ...caller, token: { ...caller.token, grant } } }, permission, at);
  if (!then.allowed && then.reason !== "pending_approval")
    return { use, reason: then.reason, stoppedBy: then.stoppedBy };
  return { ...use, permission, at, reason: today.reason, waitsFor: then.allowed ? undefined : then.stoppedBy };
}

function additionsFor(catalog: Catalog, judged: Judged, mendable: readonly Mendable[]): Addition[] {
  if (judged.caller.token.grant.kind === "legacy") {
    const names = mendable.map(({ permission }) => narrowestLegacyScope(catalog, judged, permission)?.name);
    return [...new Set(names)].flatMap((name) =>
      name ? { name, access: null, place: null, denials: mendable.filter((_, index) => names[index] === name) } : [],
    );
  }
  const needs = mendable.map((use) => ({ ...needOf(use), use }));
  return smallestScopes(catalog, needs).scopes.flatMap(({ access, place, neededBy }) =>
    [...neededBy].map(([name, by]) => ({ name, access, place, denials: by.map(({ use }) => use) })),
  );
}

/** Sorts a token's denials into the smallest change that mends them, and what it cannot mend. It changes nothing. */
export function mend(catalog: Catalog, judged: Judged, denials: readonly DeniedUse[]): Mending {
  const mendable: Mendable[] = [];
  const obstacles: Obstacle[] = [];
  const passing: DeniedUse[] = [];
  for (const use of denials) {
    const verdict = reconsider(catalog, judged, use);
    if (verdict === "mended") passing.push(use);
    else if ("use" in verdict) obstacles.push(verdict);
    else mendable.push(verdict);
  }
  // An operation that needs several permissions is mended only once all of them pass.
  const callOf = ({ operation, boundaryType, placeId }: DeniedUse): string => `${boundaryType} ${placeId} ${operation}`;
  const failing = new Set([...mendable, ...obstacles.map(({ use }) => use)].map(callOf));
  return {
    additions: additionsFor(catalog, judged, mendable),
    obstacles,
    mended: passing.filter((use) => !failing.has(callOf(use))),
  };
}
