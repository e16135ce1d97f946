import type { BoundaryType, Catalog, LegacyScope, TokenType, Unlock } from "@/lib/catalog/types";
import { bundlesAt, holdersOf } from "./holders";
import type { Access, Boundary, Grant, LegacyGrant, PlaceBoundary, PlaceType, Scope, Terms, TokenFacts } from "./types";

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

function liesAt({ id, ancestorIds }: PlaceBoundary, placeId: number): boolean {
  if (id === placeId) return true;
  for (let i = 0; i < ancestorIds.length; i++) if (ancestorIds[i] === placeId) return true;
  return false;
}

export function covers({ access, placeId }: Scope, boundary: Boundary, ownerId: number): boolean {
  if (boundary.type === "user" || boundary.type === "instance") return access === boundary.type;
  // By its place, not its `access`: text from the database is slow to compare, and a token may have 1,000 of these.
  if (placeId !== null) return liesAt(boundary, placeId);
  if (access === "personal_projects") return boundary.type === "project" && boundary.ownerUserId === ownerId;
  return access === "all_memberships";
}

/** A stored name that the catalog no longer has holds nothing. */
export function scopeHolds(catalog: Catalog, scope: Scope, permission: string, type: BoundaryType): boolean {
  const held = scope.permissions;
  const names = bundlesAt(holdersOf(catalog, permission), type);
  for (let n = 0; n < names.length; n++) for (let h = 0; h < held.length; h++) if (held[h] === names[n]) return true;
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

/** It lifts refusals that `api` tokens were granted under, so a token holds it only by name, in a fine-grained scope. */
export const TRUST_DIRECTORY = "trust_directory";

export function legacyScopeHolds(
  { permissions, personalOnly }: LegacyScope,
  tokenType: TokenType,
  permission: string,
): boolean {
  return (
    (permissions === "all" || permissions.has(permission)) &&
    permission !== TRUST_DIRECTORY &&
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
