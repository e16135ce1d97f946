import { type SQL, sql } from "drizzle-orm";
import { type BoundaryType, type Catalog, type LegacyScope, TOKEN_TYPES, type TokenType } from "@/lib/catalog/types";
import { legacyScopeHolds } from "@/lib/policy/scopes";
import type { PlaceType } from "@/lib/policy/types";
import { allOf, anyOf, texts } from "./conditions";

export const PLACE_TYPES = ["project", "group"] as const;

/** Of the `users` row that owns the token. */
export const tokenKind: SQL<TokenType> = sql`coalesce(users.bot_place_type, 'personal')`;

/** Whether any operation on this type of place could ask for the raw permission. */
export function appliesAt(catalog: Catalog, permission: string, type: PlaceType): boolean {
  const bundles = catalog.bundlesByRaw.get(permission) ?? [];
  if (bundles.length > 0) return bundles.some((bundle) => bundle.boundaries.includes(type));
  return [...catalog.roles.values()].some((role) => role.permissions[type].has(permission));
}

export const placePermissions = (catalog: Catalog): string[] =>
  [...catalog.raw.keys()].filter((name) => PLACE_TYPES.some((type) => appliesAt(catalog, name, type)));

/** The assignable names that hold any of these raw permissions, at one type of boundary or at any. */
export function bundlesHolding(catalog: Catalog, permissions: readonly string[], type?: BoundaryType): Set<string> {
  const bundles = permissions.flatMap((permission) => catalog.bundlesByRaw.get(permission) ?? []);
  return new Set(bundles.filter(({ boundaries }) => !type || boundaries.includes(type)).map(({ name }) => name));
}

export const legacyHoldsAny = (scope: LegacyScope, kind: TokenType, permissions: readonly string[]): boolean =>
  scope.tokenTypes.includes(kind) && permissions.some((permission) => legacyScopeHolds(scope, kind, permission));

/** The token has a legacy scope in force that `gives` admits for its kind. */
export function hasLegacyScope(catalog: Catalog, gives: (scope: LegacyScope, kind: TokenType) => boolean): SQL {
  const byKind = TOKEN_TYPES.map((kind) => {
    const giving = [...catalog.legacyScopes.values()].filter(
      (scope) => scope.tokenTypes.includes(kind) && gives(scope, kind),
    );
    const alone = giving.filter(({ botsAlsoNeed }) => kind === "personal" || !botsAlsoNeed);
    const paired = giving.filter((scope) => !alone.includes(scope));
    return (
      giving.length > 0 &&
      allOf(
        sql`${tokenKind} = ${kind}`,
        anyOf(
          sql`tokens.legacy_scopes && ${texts(alone.map(({ name }) => name))}`,
          ...paired.map(
            ({ name, botsAlsoNeed }) => sql`tokens.legacy_scopes @> ${texts([name, botsAlsoNeed ?? name])}`,
          ),
        ),
      )
    );
  });
  return sql`(tokens.legacy_scopes is not null and (${anyOf(...byKind)}))`;
}
