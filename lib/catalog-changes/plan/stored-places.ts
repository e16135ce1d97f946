import type { Queries } from "@/lib/db/connection";
import { grantsWithApprovals } from "./holdings";
import { type Census, type KnownPlace, type PlaceKind, type Probe, probesFor, type Standing, TOP } from "./probes";
import type { Holder } from "./token-answers";

const PLACES = "places p left join places up on up.id = p.parent_id and p.type = 'project'";

export async function readCensus(db: Queries): Promise<Census> {
  const { rows } = await db.query<PlaceKind & { above: number; count: number }>(
    `select above, p.type, p.visibility, up.visibility as "parentVisibility", count(*)::integer as count
     from ${PLACES}, unnest(p.ancestor_ids || ${TOP}) above group by 1, 2, 3, 4`,
  );
  const census = new Map<number, typeof rows>();
  for (const row of rows) census.set(row.above, [...(census.get(row.above) ?? []), row]);
  return census;
}

export async function readPlaces(db: Queries, ids: Iterable<number>): Promise<Map<number, KnownPlace>> {
  const { rows } = await db.query<KnownPlace>(
    `select p.id, p.type, p.visibility, up.visibility as "parentVisibility", p.ancestor_ids as "ancestorIds",
       p.owner_user_id as "ownerUserId", p.full_path as "fullPath"
     from ${PLACES} where p.id = any($1)`,
    [[...new Set(ids)]],
  );
  return new Map(rows.map((place) => [place.id, place]));
}

/** Every place that `decide` can tell from its neighbours for this token, memberships aside. */
export function placesNamedBy({ token, owner }: Holder): number[] {
  const { rules, approvals, excludedFrom } = token.ruleFacts;
  const scopes = grantsWithApprovals(token).flatMap((grant) => (grant.kind === "granular" ? grant.scopes : []));
  return [
    ...scopes.map(({ placeId }) => placeId),
    ...[...rules, ...approvals].map(({ groupId }) => groupId),
    ...excludedFrom,
    owner.botPlaceId,
  ].filter((id) => id !== null);
}

export interface Surroundings {
  standingOf(holder: Holder): Standing;
  probesOf(holder: Holder): Probe[];
}

/** What these tokens' owners belong to or own, and the places that the tokens name. */
export async function readSurroundings(db: Queries, census: Census, holders: readonly Holder[]): Promise<Surroundings> {
  const levels = new Map(holders.map(({ owner }) => [owner.id, new Map<number, number>()]));
  // A personal project is named too. Its owner's level comes from owning it.
  const { rows } = await db.query<{ userId: number; placeId: number; level: number }>(
    `select user_id as "userId", place_id as "placeId", max(level) as level from (
       select user_id, place_id, access_level as level from memberships where user_id = any($1)
       union all select owner_user_id, id, 0 from places where owner_user_id = any($1)) own group by 1, 2`,
    [[...levels.keys()]],
  );
  for (const { userId, placeId, level } of rows) levels.get(userId)?.set(placeId, level);
  const places = await readPlaces(db, [...rows.map(({ placeId }) => placeId), ...holders.flatMap(placesNamedBy)]);

  const standingOf = ({ owner }: Holder): Standing => ({ userId: owner.id, levels: levels.get(owner.id) ?? new Map() });
  return {
    standingOf,
    probesOf(holder) {
      const standing = standingOf(holder);
      const ids = new Set([...standing.levels.keys(), ...placesNamedBy(holder)]);
      return probesFor(
        [...ids].flatMap((id) => places.get(id) ?? []),
        census,
        standing,
      );
    },
  };
}
