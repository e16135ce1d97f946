import type { Catalog } from "@/lib/catalog/types";
import { holdersOf } from "./holders";
import type { Boundary, Person, PlaceBoundary } from "./types";

/** Outside its group's tree or its project, a bot is a stranger, whatever memberships it has. */
export const isAwayFromHome = ({ botPlaceId }: Person, { id, ancestorIds }: PlaceBoundary): boolean =>
  botPlaceId !== null && botPlaceId !== id && !ancestorIds.includes(botPlaceId);

/** Whether the boundary may be known to exist. */
export function isVisible(user: Person | null, boundary: Boundary): boolean {
  if (boundary.type === "user" || boundary.type === "instance") return true;
  if (!user || isAwayFromHome(user, boundary)) return boundary.visibility === "public";
  return user.admin || boundary.visibility !== "private" || boundary.accessLevel !== null;
}

/** What needs no credential at all. A token therefore needs no scope for it either. */
export function isPublic(catalog: Catalog, boundary: Boundary, permission: string): boolean {
  return "visibility" in boundary && boundary.visibility === "public" && catalog.anonymous.has(permission);
}

export function notPublic(catalog: Catalog, boundary: Boundary, permissions: readonly string[]): readonly string[] {
  if (boundary.type === "user" || boundary.type === "instance" || boundary.visibility !== "public") return permissions;
  return permissions.filter((permission) => !isPublic(catalog, boundary, permission));
}

/** What the person could do with no token in the way: the ceiling of all their tokens. */
export function roleAllows(catalog: Catalog, user: Person, boundary: Boundary, permission: string): boolean {
  if (boundary.type === "user") return user.botPlaceId === null || catalog.bot.has(permission);
  if (user.admin) return true;
  if (boundary.type === "instance") return catalog.everyone.has(permission);
  if (isAwayFromHome(user, boundary)) return false;
  if (boundary.visibility !== "private" && catalog.anonymous.has(permission)) return true;
  if (boundary.accessLevel === null) return false;
  const { levels } = holdersOf(catalog, permission);
  return (boundary.type === "project" ? levels.project : levels.group).includes(boundary.accessLevel);
}
