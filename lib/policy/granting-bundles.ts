import { BOUNDARY_TYPES, type BoundaryType, type Catalog } from "@/lib/catalog/types";

type Index = ReadonlyMap<string, ReadonlyMap<BoundaryType, readonly string[]>>;

const NONE: readonly string[] = [];
const indexes = new WeakMap<Catalog, Index>();

function indexOf(catalog: Catalog): Index {
  const index = new Map<string, Map<BoundaryType, string[]>>();
  for (const [permission, bundles] of catalog.bundlesByRaw) {
    const namesAt = (type: BoundaryType): string[] =>
      bundles.filter(({ boundaries }) => boundaries.includes(type)).map(({ name }) => name);
    index.set(permission, new Map(BOUNDARY_TYPES.map((type) => [type, namesAt(type)])));
  }
  indexes.set(catalog, index);
  return index;
}

/** The assignable names, offered or not, that give a raw permission at this type of boundary. */
export const namesGranting = (catalog: Catalog, permission: string, type: BoundaryType): readonly string[] =>
  (indexes.get(catalog) ?? indexOf(catalog)).get(permission)?.get(type) ?? NONE;
