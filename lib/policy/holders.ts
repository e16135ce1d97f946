import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import type { PlaceType } from "./types";

/** What gives one raw permission, by the type of boundary. */
export interface Holders {
  /** Assignable names, offered or not. */
  readonly bundles: Readonly<Record<BoundaryType, readonly string[]>>;
  /** The access levels of roles. */
  readonly levels: Readonly<Record<PlaceType, readonly number[]>>;
}

type Index = Record<string, Holders | undefined>;

/** A name that the YAML parser cut out of a file is slow to compare. Having been a key makes it quick. */
const interned = (names: string[]): string[] => Object.keys(Object.fromEntries(names.map((name) => [name, true])));

function findHolders(catalog: Catalog, permission: string): Holders {
  const bundles = catalog.bundlesByRaw.get(permission) ?? [];
  const names = (type: BoundaryType): string[] =>
    interned(bundles.filter(({ boundaries }) => boundaries.includes(type)).map(({ name }) => name));
  const levels = (type: PlaceType): number[] =>
    [...catalog.roles].flatMap(([level, { permissions }]) => (permissions[type].has(permission) ? level : []));
  return {
    bundles: { project: names("project"), group: names("group"), user: names("user"), instance: names("instance") },
    levels: { project: levels("project"), group: levels("group") },
  };
}

const indexes = new WeakMap<Catalog, Index>();
let latest: { readonly catalog: Catalog; readonly index: Index } | undefined;

/** Worked out once for each catalog, which never changes. */
export function holdersOf(catalog: Catalog, permission: string): Holders {
  if (latest?.catalog !== catalog) {
    const index: Index = indexes.get(catalog) ?? Object.create(null);
    indexes.set(catalog, index);
    latest = { catalog, index };
  }
  const known = latest.index[permission];
  if (known) return known;
  const holders = findHolders(catalog, permission);
  if (catalog.raw.has(permission)) latest.index[permission] = holders;
  return holders;
}

/** Spelled out, because `byType[type]` is several times slower. */
export function bundlesAt({ bundles }: Holders, type: BoundaryType): readonly string[] {
  if (type === "project") return bundles.project;
  return type === "group" ? bundles.group : bundles[type];
}
