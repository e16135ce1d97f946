import type { Catalog } from "@/lib/catalog/types";
import { boundaryTypesWithin, covers, scopeHolds } from "./scopes";
import type { Grant, PlaceBoundary, Scope } from "./types";

export interface PlacedScope extends Scope {
  readonly place: PlaceBoundary | null;
}

export type RequestedGrant =
  | { readonly kind: "granular"; readonly scopes: readonly PlacedScope[] }
  | { readonly kind: "legacy"; readonly scopes: readonly string[] };

interface Owned<G> {
  readonly ownerId: number;
  readonly grant: G;
}

/** Whether `outer` covers every boundary that `inner` does, today and after places are added. */
function contains(outer: Scope, outerOwnerId: number, inner: PlacedScope, innerOwnerId: number): boolean {
  if (inner.place) return covers(outer, inner.place, outerOwnerId);
  if (inner.access === "personal_projects" && outer.access === "all_memberships") return true;
  // These two name the owner's own things, which are other things for another owner.
  const personal = inner.access === "personal_projects" || inner.access === "user";
  return outer.access === inner.access && (!personal || outerOwnerId === innerOwnerId);
}

function legacyPermissions(catalog: Catalog, names: readonly string[]): ReadonlySet<string> | "all" {
  const granted = names.map((name) => catalog.legacyScopes.get(name)?.permissions ?? new Set<string>());
  return granted.includes("all") ? "all" : new Set(granted.flatMap((permissions) => [...permissions]));
}

/**
 * The escalation check: the names in `child` that would allow something which `parent` does not.
 * It compares raw permissions, so a token that holds a renamed bundle can hand on its successor.
 */
export function excessOver(catalog: Catalog, parent: Owned<Grant>, child: Owned<RequestedGrant>): string[] {
  const held = parent.grant.kind === "legacy" ? legacyPermissions(catalog, parent.grant.scopes) : new Set<string>();
  if (held === "all") return [];

  if (child.grant.kind === "legacy") {
    return child.grant.scopes.filter((name) => {
      const wanted = legacyPermissions(catalog, [name]);
      return wanted === "all" || parent.grant.kind !== "legacy" || [...wanted].some((raw) => !held.has(raw));
    });
  }

  const parentScopes = parent.grant.kind === "granular" ? parent.grant.scopes : [];
  const excess = child.grant.scopes.flatMap((scope) => {
    const around = parentScopes.filter((outer) => contains(outer, parent.ownerId, scope, child.ownerId));
    const types = boundaryTypesWithin(scope.access, scope.place?.type);
    return scope.permissions.filter((name) => {
      const bundle = catalog.assignable.get(name);
      if (!bundle) return true;
      return bundle.boundaries.some(
        (type) =>
          types.includes(type) &&
          bundle.permissions.some(
            (raw) => !held.has(raw) && !around.some((outer) => scopeHolds(catalog, outer, raw, type)),
          ),
      );
    });
  });
  return [...new Set(excess)].sort();
}
