import type { Catalog } from "@/lib/catalog/types";
import { bundlesGranting } from "./missing";
import { isPublic } from "./roles";
import { grantHolds, legacyScopesHold, scopeHolds } from "./scopes";
import type { Access, Boundary, Grant, PlaceType, Scope } from "./types";

/** Every project, or every group: what a list of places needs in order to leave none out. */
export interface Everywhere {
  readonly type: PlaceType;
  readonly everywhere: true;
}

/** Raw permissions, all of them needed at one boundary. Extend it with whatever names the call. */
export interface Need {
  readonly permissions: readonly string[];
  readonly boundary: Boundary | Everywhere;
  /** On a group: they are needed on each project, or each group, inside it. */
  readonly inside?: PlaceType;
}

export interface NeededScope<N extends Need> extends Scope {
  readonly place: Extract<N["boundary"], { id: number }> | null;
  /** For each assignable permission, the needs that would fail without it. Never empty. */
  readonly neededBy: ReadonlyMap<string, readonly N[]>;
}

export interface SmallestScopes<N extends Need> {
  /** One a place or access value, widest first, each with its permissions sorted. */
  readonly scopes: NeededScope<N>[];
  /** Raw permissions that no offered bundle holds at that type of boundary: no new scope can meet these. */
  readonly ungrantable: { readonly need: N; readonly permission: string }[];
}

/** What a token holds already. */
export interface Held {
  readonly grant: Grant;
  readonly ownerId: number;
}

type Key = number | Access;
type At = Need["boundary"];

const keyOf = (at: At): Key => ("everywhere" in at ? "all_memberships" : "id" in at ? at.id : at.type);
const keysCovering = (at: At): Key[] => ("id" in at ? ["all_memberships", ...at.ancestorIds, at.id] : [keyOf(at)]);
const depthOf = (at: At): number => ("everywhere" in at ? -1 : "id" in at ? at.ancestorIds.length : Number.MAX_VALUE);

/** The boundary at which a need is judged. What lies inside a public group may be private. */
export const judgedAt = <B extends At>({ boundary, inside }: { boundary: B; inside?: PlaceType }): B =>
  inside ? { ...boundary, type: inside, visibility: "private" } : boundary;

function isMet(catalog: Catalog, at: At, permission: string, held: Held | undefined): boolean {
  if (!("everywhere" in at))
    return (
      isPublic(catalog, at, permission) || (!!held && grantHolds(catalog, held.grant, at, held.ownerId, permission))
    );
  if (!held) return false;
  if (held.grant.kind === "legacy") return legacyScopesHold(catalog, held.grant, permission);
  return held.grant.scopes.some(
    (scope) => scope.access === "all_memberships" && scopeHolds(catalog, scope, permission, at.type),
  );
}

/**
 * The smallest scopes that meet every need: take away any one permission, and a need fails. With `held`, only what
 * must be added to it. Roles and rules play no part; `decide` judges those.
 *
 * A raw permission lies in one offered bundle at most, so there is no choice to search: taken from the top of the tree
 * down, each need either finds its bundle above it or adds it to its own place.
 */
export function smallestScopes<N extends Need>(catalog: Catalog, needs: readonly N[], held?: Held): SmallestScopes<N> {
  const wanted = new Map<Key, { at: At; neededBy: Map<string, Set<N>> }>();
  const ungrantable: SmallestScopes<N>["ungrantable"] = [];
  for (const need of needs.toSorted((a, b) => depthOf(a.boundary) - depthOf(b.boundary))) {
    const at: At = need.boundary;
    for (const permission of new Set(need.permissions)) {
      if (isMet(catalog, judgedAt<At>(need), permission, held)) continue;
      const name = bundlesGranting(catalog, [permission], need.inside ?? at.type)[0]?.name;
      if (name === undefined) {
        ungrantable.push({ need, permission });
        continue;
      }
      const key = keysCovering(at).find((each) => wanted.get(each)?.neededBy.has(name)) ?? keyOf(at);
      const scope = wanted.get(key) ?? { at, neededBy: new Map<string, Set<N>>() };
      scope.neededBy.set(name, (scope.neededBy.get(name) ?? new Set<N>()).add(need));
      wanted.set(key, scope);
    }
  }
  const scopes = [...wanted].map(
    ([key, { at, neededBy }]): NeededScope<N> => ({
      access: typeof key === "number" ? "selected_memberships" : key,
      placeId: typeof key === "number" ? key : null,
      place: typeof key === "number" ? (at as NeededScope<N>["place"]) : null,
      permissions: [...neededBy.keys()].sort(),
      neededBy: new Map([...neededBy].map(([name, by]) => [name, [...by]])),
    }),
  );
  return { scopes, ungrantable };
}

export interface GranularScope {
  access: Access;
  permissions: string[];
  project_ids?: number[];
  group_ids?: number[];
}

/** In the shape that token creation takes. Places that hold the same permissions share an entry. */
export function asGranularScopes(
  scopes: readonly (Pick<Scope, "access" | "permissions"> & { place: { type: PlaceType; id: number } | null })[],
): GranularScope[] {
  const entries = new Map<string, GranularScope>();
  for (const { access, permissions, place } of scopes) {
    const sorted = permissions.toSorted();
    const key = `${access} ${sorted}`;
    const entry = entries.get(key) ?? { access, permissions: sorted };
    if (place) entry[`${place.type}_ids`] = [...(entry[`${place.type}_ids`] ?? []), place.id];
    entries.set(key, entry);
  }
  return [...entries.values()];
}
