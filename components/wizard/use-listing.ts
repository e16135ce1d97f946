import { useMemo } from "react";
import { keepPermissions, permissionsIn, resourcesIn, searchResources, servedFirst } from "@/components/catalog/search";
import type { CategoryView, PermissionView, ResourceView } from "@/lib/api/pages/catalog-view";
import { appliesTo, boundaryTypesOf, type Part, type Setting } from "./draft";

interface Listing {
  readonly categories: readonly CategoryView[];
  /** Null unless a search or a filter is on. */
  readonly matches: readonly ResourceView[] | null;
  /** What the search found for other boundaries. */
  readonly elsewhere: readonly PermissionView[];
}

/** What the picker lists for a part. A toggle changes none of it, and so does not go through the catalog again. */
export function useListing(part: Part, setting: Setting, query: string, only: readonly string[] | null): Listing {
  const { access, places, permissions: chosen } = part;
  const types = useMemo(() => boundaryTypesOf({ access, places }), [access, places]);
  const isOpenToPerson = useMemo(
    () => (permission: PermissionView) =>
      types.some(
        (type) =>
          permission.boundaries.includes(type) && (setting.facts.admin || !permission.adminOnlyAt.includes(type)),
      ),
    [types, setting],
  );
  // A link or an edited token may bring a choice that is not on offer. It is listed, so that it can be cleared.
  const brought = chosen
    .filter((name) => {
      const permission = setting.permissions.get(name);
      return permission && !isOpenToPerson(permission);
    })
    .join(" ");
  const isOffered = useMemo(() => {
    const names = new Set(brought.split(" "));
    return (permission: PermissionView) => isOpenToPerson(permission) || names.has(permission.name);
  }, [isOpenToPerson, brought]);

  const all = setting.catalog.categories;
  const categories = useMemo(() => keepPermissions(servedFirst(all), isOffered), [all, isOffered]);
  const found = useMemo(() => {
    if (!query) return null;
    const resources = searchResources(all, query);
    return {
      offered: keepPermissions([{ key: "", name: "", resources }], isOffered),
      elsewhere: permissionsIn(resources).filter((permission) => !appliesTo(permission, types)),
    };
  }, [all, query, isOffered, types]);

  const kept = only && new Set([...only, ...chosen]);
  const listed = kept ? keepPermissions(found?.offered ?? categories, ({ name }) => kept.has(name)) : found?.offered;
  return { categories, matches: listed ? resourcesIn(listed) : null, elsewhere: found?.elsewhere ?? [] };
}
