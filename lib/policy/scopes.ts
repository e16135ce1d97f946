import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import type { Access, Boundary, PlaceType, Scope } from "./types";

/** The types of boundary that lie inside a scope. A group holds projects; nothing holds what is above it. */
export function boundaryTypesWithin(access: Access, placeType?: PlaceType): readonly BoundaryType[] {
  switch (access) {
    case "selected_memberships":
      return placeType === "project" ? ["project"] : ["project", "group"];
    case "personal_projects":
      return ["project"];
    case "all_memberships":
      return ["project", "group"];
    case "user":
    case "instance":
      return [access];
  }
}

export function covers(scope: Scope, boundary: Boundary, ownerId: number): boolean {
  if (boundary.type === "user" || boundary.type === "instance") return scope.access === boundary.type;
  switch (scope.access) {
    case "selected_memberships":
      return scope.placeId !== null && (scope.placeId === boundary.id || boundary.ancestorIds.includes(scope.placeId));
    case "personal_projects":
      return boundary.type === "project" && boundary.ownerUserId === ownerId;
    case "all_memberships":
      return true;
    default:
      return false;
  }
}

/** A stored name that the catalog no longer has holds nothing. */
export function scopeHolds(catalog: Catalog, scope: Scope, permission: string, type: BoundaryType): boolean {
  const bundles = catalog.bundlesByRaw.get(permission) ?? [];
  return bundles.some((bundle) => bundle.boundaries.includes(type) && scope.permissions.includes(bundle.name));
}

export function legacyScopesHold(catalog: Catalog, names: readonly string[], permission: string): boolean {
  return names.some((name) => {
    const granted = catalog.legacyScopes.get(name)?.permissions;
    return granted === "all" || granted?.has(permission) === true;
  });
}
