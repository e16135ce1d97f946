import type { Catalog } from "@/lib/catalog/types";
import type { Place } from "@/lib/directory/places";
import { bundlesGranting } from "@/lib/policy/missing";
import { isPublic } from "@/lib/policy/roles";
import { liesUnder } from "@/lib/policy/rules";
import {
  boundaryTypesWithin,
  covers,
  grantHolds,
  grantReaches,
  legacyScopesHold,
  scopeHolds,
} from "@/lib/policy/scopes";
import { type Need, smallestScopes } from "@/lib/policy/smallest-scopes";
import type { Boundary, Grant, PlaceType, Scope } from "@/lib/policy/types";
import { excessOver, holdsAnywhere } from "@/lib/policy/within";
import { MAX_SCOPES } from "@/lib/tokens/limits";
import type { Outcome } from "./notes";
import { isAskable, listRoot, type Use } from "./uses";

export interface ScopeAt extends Scope {
  readonly place: Place | null;
}

export interface Holder {
  readonly catalog: Catalog;
  readonly ownerId: number;
  readonly isBot: boolean;
  readonly grant: Grant;
  /** Those that the grant and the uses name, and that a new scope may name too. */
  readonly places: ReadonlyMap<number, Place>;
}

type Reliance = Use & { readonly permission: string };

/** A call that was refused for want of what the token now holds will be made again. */
const WANTED: readonly Outcome[] = ["allowed", "missing_permission", "outside_boundary", "pending_approval"];

/** The uses that rest on the present grant. What is public rests on none. */
export function reliancesOf({ catalog, grant, ownerId }: Holder, uses: readonly Use[]): Reliance[] {
  return uses.filter((use): use is Reliance => {
    const { kind, permission, at } = use;
    if (permission === null || use.sudo || !WANTED.includes(use.outcome) || !isAskable(use)) return false;
    if (kind === "list" || !at) return holdsAnywhere(catalog, grant, permission);
    if (isPublic(catalog, at, permission)) return false;
    return kind === "entry" ? grantReaches(grant, at, ownerId) : grantHolds(catalog, grant, at, ownerId, permission);
  });
}

/** Gathers what must survive: needs, which may move to a narrower place, and parts of the grant that stay as they are. */
class Fitting {
  readonly #needs: Need[] = [];
  readonly #kept = new Map<Scope, Set<string>>();
  readonly #held: readonly Scope[];

  /** `coarse`: too many places were used to name each. */
  constructor(
    private readonly holder: Holder,
    private readonly coarse: boolean,
  ) {
    this.#held = holder.grant.kind === "granular" ? holder.grant.scopes : [];
  }

  keepAsHeld(name: string): void {
    for (const scope of this.#held) if (scope.permissions.includes(name)) this.#keep(scope, name);
  }

  need(permission: string, at: Boundary): void {
    const { catalog, grant, ownerId, isBot } = this.holder;
    const coarse = this.coarse && "id" in at;
    if (grant.kind === "legacy") {
      const boundary = coarse ? { type: at.type, everywhere: true as const } : at;
      if (!isBot || at.type !== "instance") this.#needs.push({ permissions: [permission], boundary });
      return;
    }
    const scope = this.#held.find(
      (each) => covers(each, at, ownerId) && scopeHolds(catalog, each, permission, at.type),
    );
    if (!scope) return;
    if (coarse || !this.#canMove(scope, permission, at)) this.#keepHolding(scope, permission, at.type);
    else this.#needs.push({ permissions: [permission], boundary: at });
  }

  /** Nobody knows which rows the caller cared for, so the list must stay as long as it is. */
  list(permission: string, rows: PlaceType, root: Place | null): void {
    const { catalog, grant, ownerId, places } = this.holder;
    if (root) this.need(permission, { ...root, type: rows, visibility: "private" });
    else if (grant.kind === "legacy")
      this.#needs.push({ permissions: [permission], boundary: { type: rows, everywhere: true } });
    for (const scope of this.#held) {
      const place = scope.placeId === null ? undefined : places.get(scope.placeId);
      const inside = !root || (place !== undefined && liesUnder(place, root.id) && !covers(scope, root, ownerId));
      const listsRows = boundaryTypesWithin(scope.access, place?.type).includes(rows);
      if (inside && listsRows && scopeHolds(catalog, scope, permission, rows))
        this.#keepHolding(scope, permission, rows);
    }
  }

  /** Any scope that covers a place lets a query through it. The permission to read it is the natural one. */
  enter(permission: string, at: Boundary): void {
    const { catalog, grant, ownerId } = this.holder;
    if (grantHolds(catalog, grant, at, ownerId, permission)) {
      this.need(permission, at);
      return;
    }
    const scope = this.#held.find((each) => covers(each, at, ownerId));
    const name = scope?.permissions.find((each) => !catalog.assignable.get(each)?.destructive) ?? scope?.permissions[0];
    if (scope && name) this.#keep(scope, name);
  }

  scopes(): ScopeAt[] {
    const { catalog, ownerId, places } = this.holder;
    const nameable = ({ placeId }: Scope): boolean => placeId === null || places.has(placeId);
    const kept = [...this.#kept].map(([scope, names]) => ({ ...scope, permissions: [...names] })).filter(nameable);
    const { scopes } = smallestScopes(catalog, this.#needs, { ownerId, grant: { kind: "granular", scopes: kept } });
    return mergeScopes([...kept, ...scopes].filter(nameable)).map((scope) => ({
      ...scope,
      place: scope.placeId === null ? null : (places.get(scope.placeId) ?? null),
    }));
  }

  /** A deprecated bundle's successor can hold more than it did, or be missing. A shrink must never widen. */
  #canMove(scope: Scope, permission: string, at: Boundary): boolean {
    const { catalog, grant, ownerId } = this.holder;
    const name = bundlesGranting(catalog, [permission], at.type)[0]?.name;
    if (name === undefined) return false;
    if (scope.permissions.includes(name)) return true;
    const place = "id" in at ? (this.holder.places.get(at.id) ?? at) : null;
    const access = "id" in at ? "selected_memberships" : at.type;
    const moved = { access, placeId: place?.id ?? null, place, permissions: [name] } as const;
    return (
      excessOver(catalog, { ownerId, grant }, { ownerId, grant: { kind: "granular", scopes: [moved] } }).length === 0
    );
  }

  #keepHolding(scope: Scope, permission: string, type: Boundary["type"]): void {
    const holds = (name: string): boolean =>
      scopeHolds(this.holder.catalog, { ...scope, permissions: [name] }, permission, type);
    const name = scope.permissions.find(holds);
    if (name) this.#keep(scope, name);
  }

  #keep(scope: Scope, name: string): void {
    this.#kept.set(scope, (this.#kept.get(scope) ?? new Set<string>()).add(name));
  }
}

/** One scope for each place or access value. */
export function mergeScopes(scopes: readonly Scope[]): Scope[] {
  const merged = new Map<number | string, Scope>();
  for (const { access, placeId, permissions } of scopes) {
    const names = new Set([...(merged.get(placeId ?? access)?.permissions ?? []), ...permissions]);
    merged.set(placeId ?? access, { access, placeId, permissions: [...names].sort() });
  }
  return [...merged.values()];
}

/** The narrowest scopes on which all that the token relied on still works. `keep` names bundles to leave as they are. */
export function fit(holder: Holder, uses: readonly Use[], keep: readonly string[] = [], coarse = false): ScopeAt[] {
  const fitting = new Fitting(holder, coarse);
  const reliances = reliancesOf(holder, uses);
  for (const name of keep) fitting.keepAsHeld(name);
  for (const use of reliances) {
    const { kind, permission, at, boundaryType } = use;
    if (kind === "list") fitting.list(permission, boundaryType === "group" ? "group" : "project", listRoot(use));
    else if (kind !== "entry" && at) fitting.need(permission, at);
  }
  const sofar: Grant = { kind: "granular", scopes: fitting.scopes() };
  for (const { kind, permission, at } of reliances)
    if (kind === "entry" && at && !grantReaches(sofar, at, holder.ownerId)) fitting.enter(permission, at);
  const scopes = fitting.scopes();
  return scopes.length > MAX_SCOPES && !coarse ? fit(holder, uses, keep, true) : scopes;
}

/** The assignable permissions that a grant amounts to, wholly or in part. */
export function namesHeld(catalog: Catalog, grant: Grant): string[] {
  if (grant.kind === "granular") return [...new Set(grant.scopes.flatMap(({ permissions }) => permissions))].sort();
  return [...catalog.assignable.values()]
    .filter(({ offered, permissions }) => offered && permissions.some((raw) => legacyScopesHold(catalog, grant, raw)))
    .map(({ name }) => name)
    .sort();
}

/** Those of them that were needed nowhere. One that gives way to its successor was still needed. */
export function unusedNames(holder: Holder, uses: readonly Use[], fitted: readonly Scope[]): string[] {
  const { catalog, grant } = holder;
  const kept = new Set(fitted.flatMap(({ permissions }) => permissions));
  const raw = new Set(
    reliancesOf(holder, uses).flatMap(({ kind, permission }) => (kind === "entry" ? [] : permission)),
  );
  return namesHeld(catalog, grant).filter(
    (name) => !kept.has(name) && !catalog.assignable.get(name)?.permissions.some((each) => raw.has(each)),
  );
}

/** Without a use of its grant inside the period, the log says nothing about what a token needs. */
export const hasEvidence = (holder: Holder, uses: readonly Use[], since: Date): boolean =>
  reliancesOf(holder, uses).some(({ outcome, lastAt }) => outcome === "allowed" && lastAt >= since);
