import { and, eq, isNotNull, or, type SQL, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { places } from "@/lib/db/schema/directory";
import { accessLevelOf, atOrBelow } from "@/lib/directory/places";
import type { Grant, PlaceType, TokenCaller } from "@/lib/policy/types";
import { namesHeld } from "./fit";

function covered(catalog: Catalog, grant: Grant, ownerId: number, type: PlaceType): SQL {
  const applies = (names: readonly string[]): boolean =>
    names.some((name) => catalog.assignable.get(name)?.boundaries.includes(type));
  if (grant.kind === "legacy") return applies(namesHeld(catalog, grant)) ? sql`true` : sql`false`;
  const scopes = grant.scopes.filter(({ permissions }) => applies(permissions));
  if (scopes.some(({ access }) => access === "all_memberships")) return sql`true`;
  const named = atOrBelow(scopes.flatMap(({ placeId }) => placeId ?? []));
  const personal = scopes.some(({ access }) => access === "personal_projects");
  return personal ? sql`(${named} or ${eq(places.ownerUserId, ownerId)})` : named;
}

/**
 * How many of its owner's groups and projects a token's grant covers. It is a figure to show, so it leaves out rules,
 * and roles permission by permission, which take seconds for a legacy token among thousands of places.
 */
export async function placesCovered(db: Database, catalog: Catalog, { user, token }: TokenCaller): Promise<number> {
  const ofEachType = (["project", "group"] as const).map((type) =>
    and(eq(places.type, type), covered(catalog, token.grant, user.id, type)),
  );
  return Number(
    await db.$count(places, and(or(...ofEachType), user.admin ? undefined : isNotNull(accessLevelOf(user.id)))),
  );
}
