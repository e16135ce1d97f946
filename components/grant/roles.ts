import type { CatalogView } from "@/lib/api/pages/catalog-view";

type Roles = CatalogView["roles"];

export const roleTitle = (roles: Roles, accessLevel: number | null): string | undefined =>
  roles.find((role) => role.accessLevel === accessLevel)?.title;

export const lowestRole = (roles: Roles, accessLevels: readonly number[]): string | undefined =>
  roleTitle(roles, Math.min(...accessLevels));
