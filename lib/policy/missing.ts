import type { AssignablePermission, BoundaryType, Catalog } from "@/lib/catalog/types";

/** The bundles that a person could pick to gain these raw permissions at this type of boundary, sorted by name. */
export function bundlesGranting(
  catalog: Catalog,
  permissions: readonly string[],
  type: BoundaryType,
): AssignablePermission[] {
  const bundles = permissions.flatMap((permission) => catalog.bundlesByRaw.get(permission) ?? []);
  return [...new Set(bundles)]
    .filter((bundle) => bundle.offered && bundle.boundaries.includes(type))
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
}
