import type { TokenType } from "@/lib/catalog/types";
import { boundaryTypesWithin, covers } from "@/lib/policy/scopes";
import type { PlacedScope, RequestedGrant } from "@/lib/policy/within";
import type { LegacyMeaning, Meanings } from "./meanings";

export interface Gain {
  /** The assignable permissions or legacy scopes that now give more. */
  readonly through: string[];
  /** Raw permissions, `sudo`, `admin_mode` or `everything`. */
  readonly gained: string[];
}

const EVERYTHING = "everything";

const own = <T>(record: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(record, key) ? record[key] : undefined;

/** A raw permission that only changed its name gives nobody anything. */
function inNewWords(before: Meanings, after: Meanings): Meanings {
  const added = Object.keys(after.raw).filter((name) => own(before.raw, name) === undefined);
  const translate = (names: readonly string[]): string[] =>
    names.flatMap((name) =>
      own(after.raw, name) === undefined ? added.filter((each) => after.raw[each] === own(before.raw, name)) : name,
    );
  const mapped = <T>(record: Readonly<Record<string, T>>, change: (value: T) => T): Record<string, T> =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
  return {
    raw: after.raw,
    bundles: mapped(before.bundles, (bundle) => ({ ...bundle, permissions: translate(bundle.permissions) })),
    legacy: mapped(before.legacy, (scope) => ({ ...scope, names: translate(scope.names) })),
  };
}

function givenBy({ raw }: Meanings, scope: LegacyMeaning | undefined): string[] {
  if (!scope) return [];
  const names = scope.all ? [EVERYTHING, ...Object.keys(raw).filter((n) => !scope.names.includes(n))] : scope.names;
  return scope.unlocks ? [...names, scope.unlocks] : [...names];
}

const summary = (pairs: readonly (readonly [string, string])[]): Gain | undefined => {
  if (pairs.length === 0) return undefined;
  const gained = [...new Set(pairs.map(([, raw]) => raw))].sort();
  const through = [...new Set(pairs.map(([name]) => name))].sort();
  return { through, gained: gained.includes(EVERYTHING) ? [EVERYTHING] : gained };
};

/** What a change of catalog has added to tokens' grants. */
export class Gains {
  /** The names that mean more than they did. Only a token that holds one can have gained. */
  readonly bundles: string[];
  readonly legacyScopes: string[];
  readonly #before: Meanings;
  readonly #after: Meanings;
  readonly #legacyGains = new Map<string, Gain | undefined>();

  constructor(earlier: Meanings, after: Meanings) {
    const before = inNewWords(earlier, after);
    [this.#before, this.#after] = [before, after];
    this.bundles = Object.entries(after.bundles).flatMap(([name, { permissions, boundaries }]) => {
      const was = own(before.bundles, name);
      const same = permissions.every((raw) => was?.permissions.includes(raw));
      return same && boundaries.every((type) => was?.boundaries.includes(type)) ? [] : name;
    });
    const legacy = Object.entries(after.legacy).filter(([key, scope]) => {
      const was = own(before.legacy, key);
      const had = new Set(givenBy(before, was));
      return was?.alsoNeeds !== scope.alsoNeeds || givenBy(after, scope).some((each) => !had.has(each));
    });
    this.legacyScopes = [...new Set(legacy.map(([key]) => key.slice(key.indexOf("/") + 1)))];
  }

  of(grant: RequestedGrant, ownerId: number): Gain | undefined {
    if (grant.kind === "granular") return summary(grant.scopes.flatMap((s) => this.#inScope(s, grant.scopes, ownerId)));
    const key = `${grant.tokenType}/${grant.scopes}`;
    if (!this.#legacyGains.has(key)) this.#legacyGains.set(key, this.#ofLegacy(grant.scopes, grant.tokenType));
    return this.#legacyGains.get(key);
  }

  #inScope(scope: PlacedScope, all: readonly PlacedScope[], ownerId: number): [string, string][] {
    const names = scope.permissions.filter((name) => this.bundles.includes(name));
    if (names.length === 0) return [];
    const isAround = (outer: PlacedScope): boolean =>
      scope.place
        ? covers(outer, scope.place, ownerId)
        : outer === scope || (scope.access === "personal_projects" && outer.access === "all_memberships");
    const had = all.filter(isAround).flatMap((s) => s.permissions.flatMap((n) => own(this.#before.bundles, n) ?? []));
    return names.flatMap((name) => {
      const { permissions = [], boundaries = [] } = own(this.#after.bundles, name) ?? {};
      const types = boundaryTypesWithin(scope.access, scope.place?.type).filter((type) => boundaries.includes(type));
      return permissions
        .filter((raw) => types.some((t) => !had.some((b) => b.permissions.includes(raw) && b.boundaries.includes(t))))
        .map((raw): [string, string] => [name, raw]);
    });
  }

  #ofLegacy(scopes: readonly string[], type: TokenType): Gain | undefined {
    const given = (meanings: Meanings): [string, string][] =>
      scopes.flatMap((name) => {
        const scope = own(meanings.legacy, `${type}/${name}`);
        const inForce = !scope?.alsoNeeds || scopes.includes(scope.alsoNeeds);
        return inForce ? givenBy(meanings, scope).map((raw): [string, string] => [name, raw]) : [];
      });
    const had = new Set(given(this.#before).map(([, raw]) => raw));
    return summary(given(this.#after).filter(([, raw]) => !had.has(raw)));
  }
}
