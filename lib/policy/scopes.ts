import type { BoundaryType, Catalog, LegacyScope, TokenType, Unlock } from "@/lib/catalog/types";
import { namesGranting } from "./granting-bundles";
import type { Access, Boundary, Grant, LegacyGrant, PlaceType, Scope, Terms, TokenFacts } from "./types";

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
  for (const name of namesGranting(catalog, permission, type)) if (scope.permissions.includes(name)) return true;
  return false;
}

/** The scopes of a legacy grant that count for its type of token. */
export function scopesInForce(catalog: Catalog, { scopes, tokenType }: LegacyGrant): LegacyScope[] {
  return scopes
    .flatMap((name) => catalog.legacyScopes.get(name) ?? [])
    .filter(
      ({ tokenTypes, botsAlsoNeed }) =>
        tokenTypes.includes(tokenType) && (tokenType === "personal" || !botsAlsoNeed || scopes.includes(botsAlsoNeed)),
    );
}

export function legacyScopeHolds(
  { permissions, personalOnly }: LegacyScope,
  tokenType: TokenType,
  permission: string,
): boolean {
  return (
    (permissions === "all" || permissions.has(permission)) &&
    (tokenType === "personal" || !personalOnly.has(permission))
  );
}

export function legacyScopesHold(catalog: Catalog, grant: LegacyGrant, permission: string): boolean {
  return scopesInForce(catalog, grant).some((scope) => legacyScopeHolds(scope, grant.tokenType, permission));
}

export function grantReaches(grant: Grant, boundary: Boundary, ownerId: number): boolean {
  if (grant.kind === "legacy") return true;
  for (const scope of grant.scopes) if (covers(scope, boundary, ownerId)) return true;
  return false;
}

export function grantHolds(
  catalog: Catalog,
  grant: Grant,
  boundary: Boundary,
  ownerId: number,
  permission: string,
): boolean {
  if (grant.kind === "legacy") return legacyScopesHold(catalog, grant, permission);
  for (const scope of grant.scopes)
    if (covers(scope, boundary, ownerId) && scopeHolds(catalog, scope, permission, boundary.type)) return true;
  return false;
}

export function unlocks(catalog: Catalog, grant: Grant, power: Unlock): boolean {
  return grant.kind === "legacy" && scopesInForce(catalog, grant).some((scope) => scope.unlocks === power);
}

/** Every set of terms that a token must meet. */
export const termsOf = (token: TokenFacts): Terms[] => (token.successor ? [token, token.successor] : [token]);

export const grantsOf = (token: TokenFacts): Grant[] => termsOf(token).map(({ grant }) => grant);
