import type { AssignablePermission, Catalog } from "./types";

/** The document of `GET /api/v1/catalog` and `catalog tree --json`. */
export interface CatalogTree {
  categories: {
    key: string;
    name: string;
    resources: {
      key: string;
      name: string;
      description: string;
      permissions: Pick<AssignablePermission, "name" | "action" | "description" | "boundaries">[];
    }[];
  }[];
}

export function catalogTree(catalog: Catalog): CatalogTree {
  return {
    categories: catalog.categories.map((category) => ({
      key: category.key,
      name: category.name,
      resources: category.resources.map((resource) => ({
        key: resource.key,
        name: resource.name,
        description: resource.description,
        permissions: resource.permissions.map(({ name, action, description, boundaries }) => ({
          name,
          action,
          description,
          boundaries,
        })),
      })),
    })),
  };
}
