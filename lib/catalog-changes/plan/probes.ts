import { OWNER_LEVEL, type PlaceBoundary } from "@/lib/policy/types";

type Visibility = PlaceBoundary["visibility"];

export interface PlaceKind extends Pick<PlaceBoundary, "type" | "visibility"> {
  /** Of a project's group. Null for a personal project, and for any group. */
  readonly parentVisibility: Visibility | null;
}

export interface KnownPlace extends PlaceKind, Pick<PlaceBoundary, "id" | "ancestorIds" | "ownerUserId"> {
  readonly fullPath: string;
}

export const TOP = 0;

/** How many places of each kind lie below each group, and below `TOP`. */
export type Census = ReadonlyMap<number, readonly (PlaceKind & { readonly count: number })[]>;

/** A place as one person stands in it. A project comes with its group, for operations that move between the two. */
export interface Probe {
  readonly place: PlaceBoundary;
  readonly parent: PlaceBoundary | null;
}

export interface Standing {
  readonly userId: number;
  /** Direct memberships: the access level by place. */
  readonly levels: ReadonlyMap<number, number>;
}

const UNNAMED = -1;
const keyOf = ({ type, visibility, parentVisibility }: PlaceKind): string =>
  `${type} ${visibility} ${parentVisibility}`;

export function probeOf(known: Omit<KnownPlace, "fullPath">, { userId, levels }: Standing): Probe {
  const { type, id, ancestorIds, ownerUserId, visibility, parentVisibility } = known;
  const inherited = Math.max(0, ...ancestorIds.map((above) => levels.get(above) ?? 0));
  const accessLevel = Math.max(inherited, levels.get(id) ?? 0, ownerUserId === userId ? OWNER_LEVEL : 0) || null;
  const parent = parentVisibility && {
    type: "group" as const,
    id: ancestorIds.at(-1) ?? UNNAMED,
    ancestorIds: ancestorIds.slice(0, -1),
    ownerUserId: null,
    visibility: parentVisibility,
    accessLevel: inherited || null,
  };
  return { place: { type, id, ancestorIds, ownerUserId, visibility, accessLevel }, parent };
}

/**
 * One place for each answer that `decide` can give. It tells places apart only by their kind and by the nearest place
 * that the token, its owner's memberships or a rule names, so counting shows which kinds exist below each of those.
 */
export function probesFor(named: readonly KnownPlace[], census: Census, standing: Standing): Probe[] {
  const groups = new Map(named.filter(({ type }) => type === "group").map((group) => [group.id, group]));
  const accountedFor = new Map<string, number>();
  for (const place of named) {
    const above = place.ancestorIds.findLast((id) => groups.has(id)) ?? TOP;
    for (const kind of [{ ...place, count: 1 }, ...(census.get(place.id) ?? [])]) {
      const key = `${above} ${keyOf(kind)}`;
      accountedFor.set(key, (accountedFor.get(key) ?? 0) + kind.count);
    }
  }
  const others = [TOP, ...groups.keys()].flatMap((id) => {
    const group = groups.get(id);
    const ancestorIds = group ? [...group.ancestorIds, id] : [];
    return (census.get(id) ?? [])
      .filter((kind) => kind.count > (accountedFor.get(`${id} ${keyOf(kind)}`) ?? 0))
      .map((kind) => ({ ...kind, id: UNNAMED, ancestorIds, ownerUserId: null }));
  });
  return [...named, ...others].map((place) => probeOf(place, standing));
}
