import { groupBy } from "@/lib/catalog/group-by";
import { type BoundaryType, type Catalog, type DeclaredOperation, TOKEN_TYPES } from "@/lib/catalog/types";
import { legacyScopeHolds } from "@/lib/policy/scopes";

/** What each name that a token can store grants under one catalog, as plain JSON. */
export interface Meanings {
  /** For each raw permission, what stays the same when it is renamed. */
  readonly raw: Readonly<Record<string, string>>;
  readonly bundles: Readonly<
    Record<string, { readonly permissions: readonly string[]; readonly boundaries: readonly BoundaryType[] }>
  >;
  /** By `<token type>/<name>`. */
  readonly legacy: Readonly<Record<string, LegacyMeaning>>;
}

export interface LegacyMeaning {
  /** Everything, even what is defined later, less `names`; or just `names`. */
  readonly all: boolean;
  readonly names: readonly string[];
  readonly unlocks: string | null;
  readonly alsoNeeds: string | null;
}

export function meaningsOf(catalog: Catalog, operations: readonly DeclaredOperation[]): Meanings {
  const uses = groupBy(
    operations.flatMap(({ name, permissions }) => permissions.map((raw) => ({ raw, name }))),
    ({ raw }) => raw,
  );
  const rawNames = [...catalog.raw.keys()];
  const legacy = [...catalog.legacyScopes.values()].flatMap((scope) =>
    TOKEN_TYPES.filter((type) => scope.tokenTypes.includes(type)).map((type) => {
      const all = scope.permissions === "all";
      const names = rawNames.filter((raw) => legacyScopeHolds(scope, type, raw) !== all);
      const alsoNeeds = type === "personal" ? null : scope.botsAlsoNeed;
      return [`${type}/${scope.name}`, { all, names, unlocks: scope.unlocks, alsoNeeds }] as const;
    }),
  );
  const identityOf = (raw: string): string | undefined =>
    uses
      .get(raw)
      ?.map(({ name }) => name)
      .sort()
      .join();
  return {
    raw: Object.fromEntries([...catalog.raw].map(([name, raw]) => [name, identityOf(name) ?? raw.description])),
    bundles: Object.fromEntries(
      [...catalog.assignable].map(([name, { permissions, boundaries }]) => [name, { permissions, boundaries }]),
    ),
    legacy: Object.fromEntries(legacy),
  };
}
