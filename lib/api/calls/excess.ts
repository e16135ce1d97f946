import type { Catalog } from "@/lib/catalog/types";
import { covers, scopeHolds } from "@/lib/policy/scopes";
import { judgedAt } from "@/lib/policy/smallest-scopes";
import type { Scope } from "@/lib/policy/types";
import { isUnpicked } from "./place-finder";
import { scopesFor, type Wanted } from "./scopes-for";

export interface Excess {
  readonly scope: Scope;
  readonly permission: string;
  /** `too_wide`: a call needs it, but in fewer places than the scope covers. */
  readonly kind: "unused" | "too_wide";
}

/** A list is served by any scope among its rows. */
export function fillsList(catalog: Catalog, scope: Scope, ancestorIds: readonly number[], need: Wanted): boolean {
  const { boundary, inside, permissions } = need;
  const isAmongRows =
    "everywhere" in boundary
      ? scope.access !== "user" && scope.access !== "instance"
      : inside !== undefined && "id" in boundary && ancestorIds.includes(boundary.id);
  return isAmongRows && permissions.some((raw) => scopeHolds(catalog, scope, raw, inside ?? boundary.type));
}

/** What the scopes hold beyond the smallest that would do. */
export function excessIn(
  catalog: Catalog,
  scopes: readonly Scope[],
  ownerId: number,
  ancestorsOf: (scope: Scope) => readonly number[],
  wanted: readonly Wanted[],
): Excess[] {
  const smallest = scopesFor(catalog, wanted).scopes;
  const keyOf = ({ access, placeId }: Scope, name: string): string => `${placeId ?? access} ${name}`;
  const exact = new Set(smallest.flatMap((scope) => scope.permissions.map((name) => keyOf(scope, name))));
  const held = new Set(scopes.flatMap((scope) => scope.permissions.map((name) => keyOf(scope, name))));
  // What the smallest scopes would give, and the token gets in another way or not at all.
  const elsewhere = smallest.flatMap((scope) =>
    [...scope.neededBy].flatMap(([name, needs]) => (held.has(keyOf(scope, name)) ? [] : needs)),
  );

  function serves(one: Scope, need: Wanted): boolean {
    const at = judgedAt(need);
    if ("everywhere" in at) return false;
    const reaches = covers(one, at, ownerId) || (isUnpicked(at) && one.access === "personal_projects");
    return reaches && (need.entry === true || need.permissions.some((raw) => scopeHolds(catalog, one, raw, at.type)));
  }

  return scopes.flatMap((scope) =>
    scope.permissions.flatMap((permission): Excess | [] => {
      if (exact.has(keyOf(scope, permission))) return [];
      const one = { ...scope, permissions: [permission] };
      if (elsewhere.some((need) => fillsList(catalog, one, ancestorsOf(scope), need))) return [];
      return { scope, permission, kind: elsewhere.some((need) => serves(one, need)) ? "too_wide" : "unused" };
    }),
  );
}
