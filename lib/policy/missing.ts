import type { AssignablePermission, BoundaryType, Catalog } from "@/lib/catalog/types";

/** The bundles that a person could pick to gain these raw permissions at this type of boundary, sorted by name. */
export function bundlesGranting(
  catalog: Catalog,
  permissions: readonly string[],
  type: BoundaryType,
): AssignablePermission[] {
  // Two offered bundles hold a permission only while one is being split off the other. The smaller will do.
  const bundles = permissions.flatMap((permission) =>
    (catalog.bundlesByRaw.get(permission) ?? [])
      .filter((bundle) => bundle.offered && bundle.boundaries.includes(type))
      .sort((a, b) => a.permissions.length - b.permissions.length)
      .slice(0, 1),
  );
  return [...new Set(bundles)].sort((a, b) => a.name.localeCompare(b.name, "en"));
}
