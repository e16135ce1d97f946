import type { DeclaredOperation } from "@/lib/catalog/types";
import { boundaryTypesOf } from "./authorization";
import { type Route, routeName } from "./route";

export interface Operation extends DeclaredOperation {
  readonly route: Route;
}

/** The routes that need a permission. */
export function operationsOf(routes: readonly Route[]): Operation[] {
  return routes.flatMap((route) => {
    const { permissions } = route.authorization;
    return permissions
      ? { name: routeName(route), permissions, boundaryTypes: boundaryTypesOf(route.authorization), route }
      : [];
  });
}
