import { and, eq, gte, or, type SQL, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import { places } from "@/lib/db/schema/directory";
import { permittedPlaces } from "@/lib/directory/permitted-places";
import { accessLevelOf } from "@/lib/directory/places";
import { legacyScopesHold } from "@/lib/policy/scopes";
import type { PlaceType, TokenCaller } from "@/lib/policy/types";

/** The condition on `places` for those where its grant and its owner's role let a token do something. */
export function reachedBy(
  catalog: Catalog,
  caller: TokenCaller,
  type: PlaceType,
  now: Date,
  minAccessLevel?: number,
): SQL | undefined {
  const { grant } = caller.token;
  const bundles =
    grant.kind === "legacy"
      ? [...catalog.assignable.values()]
      : grant.scopes.flatMap((scope) => scope.permissions.flatMap((name) => catalog.assignable.get(name) ?? []));
  const held = [
    ...new Set(bundles.filter(({ boundaries }) => boundaries.includes(type)).flatMap(({ permissions }) => permissions)),
  ].filter((raw) => grant.kind !== "legacy" || legacyScopesHold(catalog, grant, raw));
  // What anyone may do on a public place says nothing about this token.
  const closed = { ...catalog, anonymous: new Set<string>() };
  const level = accessLevelOf(caller.user.id);
  return and(
    eq(places.type, type),
    minAccessLevel || !caller.user.admin ? gte(level, minAccessLevel ?? 0) : undefined,
    or(
      ...held.map((permission) => permittedPlaces({ catalog: closed, caller, permissions: [permission], type, now })),
    ) ?? sql`false`,
  );
}
