import { BOUNDARY_TYPES, type Catalog } from "@/lib/catalog/types";
import { rangesWithin } from "./addresses";
import {
  boundaryTypesWithin,
  covers,
  legacyScopeHolds,
  legacyScopesHold,
  scopeHolds,
  scopesInForce,
  unlocks,
} from "./scopes";
import type { Grant, LegacyGrant, Limits, PlaceBoundary, Scope } from "./types";

export interface PlacedScope extends Scope {
  readonly place: PlaceBoundary | null;
}

export type RequestedGrant = { readonly kind: "granular"; readonly scopes: readonly PlacedScope[] } | LegacyGrant;

interface Owned<G> {
  readonly ownerId: number;
  readonly grant: G;
}

interface Parent extends Owned<Grant> {
  readonly actsAsAdmin?: boolean;
}

/** Whether `outer` covers every boundary that `inner` does, today and after places are added. */
function contains(outer: Scope, outerOwnerId: number, inner: PlacedScope, innerOwnerId: number): boolean {
  if (inner.place) return covers(outer, inner.place, outerOwnerId);
  if (inner.access === "personal_projects" && outer.access === "all_memberships") return true;
  // These two name the owner's own things, which are other things for another owner.
  const personal = inner.access === "personal_projects" || inner.access === "user";
  return outer.access === inner.access && (!personal || outerOwnerId === innerOwnerId);
}

const isEverything = (catalog: Catalog, grant: Grant): boolean =>
  grant.kind === "legacy" && scopesInForce(catalog, grant).some(({ permissions }) => permissions === "all");

function legacyExcess(catalog: Catalog, parent: Parent, child: LegacyGrant): string[] {
  const { grant } = parent;
  // A legacy scope has no boundary, so no fine-grained token can hand one on.
  if (grant.kind !== "legacy") return [...child.scopes];
  const holdsAll = isEverything(catalog, grant);
  const excess = scopesInForce(catalog, child).filter(
    (scope) =>
      (scope.permissions === "all" && !holdsAll) ||
      // An admin's token that can do everything can already make a token for anyone.
      (scope.unlocks && !unlocks(catalog, grant, scope.unlocks) && !(holdsAll && parent.actsAsAdmin)) ||
      [...catalog.raw.keys()].some(
        (raw) => legacyScopeHolds(scope, child.tokenType, raw) && !legacyScopesHold(catalog, grant, raw),
      ),
  );
  return excess.map(({ name }) => name);
}

/**
 * The escalation check: the names in `child` that would allow something which `parent` does not.
 * It compares raw permissions, so a token that holds a renamed bundle can hand on its successor.
 */
export function excessOver(catalog: Catalog, parent: Parent, child: Owned<RequestedGrant>): string[] {
  if (child.grant.kind === "legacy") return legacyExcess(catalog, parent, child.grant);

  const isHeld = (raw: string): boolean =>
    parent.grant.kind === "legacy" && legacyScopesHold(catalog, parent.grant, raw);
  const parentScopes = parent.grant.kind === "granular" ? parent.grant.scopes : [];
  const excess = child.grant.scopes.flatMap((scope) => {
    const around = parentScopes.filter((outer) => contains(outer, parent.ownerId, scope, child.ownerId));
    const types = boundaryTypesWithin(scope.access, scope.place?.type);
    return scope.permissions.filter((name) => {
      const bundle = catalog.assignable.get(name);
      if (!bundle) return !isEverything(catalog, parent.grant);
      return bundle.boundaries.some(
        (type) =>
          types.includes(type) &&
          bundle.permissions.some(
            (raw) => !isHeld(raw) && !around.some((outer) => scopeHolds(catalog, outer, raw, type)),
          ),
      );
    });
  });
  return [...new Set(excess)].sort();
}

/** A bot cannot leave its group or project, so for it `all_memberships` is that place. */
export function confinedTo(home: PlaceBoundary, grant: RequestedGrant): RequestedGrant {
  if (grant.kind === "legacy") return grant;
  const atHome = { access: "selected_memberships", placeId: home.id, place: home } as const;
  return {
    kind: "granular",
    scopes: grant.scopes.map((scope) => (scope.access === "all_memberships" ? { ...scope, ...atHome } : scope)),
  };
}

export function holdsAnywhere(catalog: Catalog, grant: Grant, permission: string): boolean {
  if (grant.kind === "legacy") return legacyScopesHold(catalog, grant, permission);
  return grant.scopes.some((scope) => BOUNDARY_TYPES.some((type) => scopeHolds(catalog, scope, permission, type)));
}

/** The first of `child`'s limits that is looser than `parent`'s. */
export function looserLimit(parent: Limits, child: Limits): keyof Limits | null {
  if (!rangesWithin(child.allowedIps, parent.allowedIps)) return "allowedIps";
  return (child.rateLimitPerMinute ?? Infinity) > (parent.rateLimitPerMinute ?? Infinity) ? "rateLimitPerMinute" : null;
}
