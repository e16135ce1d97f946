import { ACCESS_FUNCTION, MOST_MEMBERSHIPS } from "./access-function";
import { APPROVAL, PLACE, RULE, SCOPE, TOKEN, USE, USER } from "./access-rows";
import type { ChangeKind } from "./change-log";
import { type Database, onlyRow } from "./database";
import type { PlaceRow } from "./schema/directory";

/** The moment of a read. The next one says what has changed since. */
export interface Moment {
  readonly snapshot: string;
  readonly server: string;
  readonly guards: string | null;
}

export type PlaceKey = "id" | "path" | "external_id";

export interface Wanted {
  readonly digests: Set<string>;
  /** Paths are in lower case. */
  readonly places: Record<PlaceKey, Set<string | number>>;
}

type Packed = readonly unknown[];
type PackedToken = [Packed, Packed, Packed, Packed[], Packed[], number[], [number, number][], Packed[]];
type PackedPlaces = [string | number, Packed][] | null;
type Reply = [
  snapshot: string,
  server: string,
  guards: string | null,
  instance: { rules: Packed[] | null; switches: string | null } | null,
  changes: [ChangeKind, number[]][] | null,
  tokens: PackedToken[] | null,
  byId: PackedPlaces,
  byPath: PackedPlaces,
  byExternalId: PackedPlaces,
];

const unpackToken = ([token, use, owner, scopes, approvals, excludedFrom, levels, projects]: PackedToken) => ({
  row: TOKEN.unpack(token),
  use: USE.unpack(use),
  owner: USER.unpack(owner),
  scopes: scopes.map(SCOPE.unpack),
  approvals: approvals.map(APPROVAL.unpack),
  excludedFrom,
  /** The owner's role by the id of the place, inherited ones aside; null when there are too many. */
  levels: levels.length > MOST_MEMBERSHIPS ? null : levels,
  /** A few of those that its scopes name. */
  projects: projects.map(PLACE.unpack),
});
export type ReadToken = ReturnType<typeof unpackToken>;

export interface AccessRead {
  readonly moment: Moment;
  /** Set when all that was read before is in doubt. */
  readonly instance: { rules: ReturnType<typeof RULE.unpack>[]; switches: string | null } | null;
  readonly changes: readonly [ChangeKind, number[]][];
  readonly tokens: readonly ReadToken[];
  readonly places: readonly { by: PlaceKey; asked: string | number; row: PlaceRow }[];
}

/** What the two drivers have in common. Drizzle would build the statement anew for each call. */
interface Driver {
  query(text: string, values: unknown[]): Promise<{ rows: { reply: Reply }[] }>;
}

const CALL = `select ${ACCESS_FUNCTION}($1, $2, $3, $4, $5, $6, $7) as reply`;
const listOf = <T>(values: Set<T>): T[] | null => (values.size > 0 ? [...values] : null);
const unpackPlaces = (by: PlaceKey, found: PackedPlaces): AccessRead["places"] =>
  found?.map(([asked, row]) => ({ by, asked, row: PLACE.unpack(row) })) ?? [];

/** In one round trip and from one snapshot: what has changed, and the rows that are wanted. Never in a transaction. */
export async function readAccess(db: Database, since: Moment | null, { digests, places }: Wanted): Promise<AccessRead> {
  const { rows } = await (db as Database & { $client: Driver }).$client.query(CALL, [
    since?.snapshot ?? null,
    since?.server ?? null,
    since?.guards ?? null,
    listOf(digests),
    listOf(places.id),
    listOf(places.path),
    listOf(places.external_id),
  ]);
  const [snapshot, server, guards, instance, changes, tokens, byId, byPath, byExternalId] = onlyRow(rows).reply;
  return {
    moment: { snapshot, server, guards },
    instance: instance && { rules: instance.rules?.map(RULE.unpack) ?? [], switches: instance.switches },
    changes: changes ?? [],
    tokens: tokens?.map(unpackToken) ?? [],
    places: [
      ...unpackPlaces("id", byId),
      ...unpackPlaces("path", byPath),
      ...unpackPlaces("external_id", byExternalId),
    ],
  };
}
