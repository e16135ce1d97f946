import { type Authorization, boundaryOptionsOf, boundaryParamsOf, boundaryTypesOf } from "@/lib/api/authorization";
import type { GranularScope } from "@/lib/api/graphql/define/directive";
import { declarationsOf, operationName } from "@/lib/api/graphql/operations";
import { pathParamsOf, type Route, routeName } from "@/lib/api/route";
import { withRoute } from "@/lib/catalog-changes/plan/snapshot";
import type { Operation } from "@/lib/catalog-changes/plan/types";
import type { Configuration } from "./configuration";

/** A path's parameters go by their position, so that renaming one is no change. */
function readsOf(authorization: Authorization, path: string): Record<string, string> {
  const types = boundaryTypesOf(authorization).filter((type) => type === "project" || type === "group");
  if (authorization.eachRow || authorization.boundary)
    return Object.fromEntries(types.map((type) => [type, authorization.eachRow ? "each row" : "a record"]));
  const inPath = pathParamsOf(path);
  const sources = boundaryOptionsOf(authorization).flatMap((option) => {
    const names = boundaryParamsOf(option);
    const position = names.map((name) => inPath.indexOf(name)).find((index) => index >= 0);
    const source =
      position === undefined ? names.map((name) => `?${name}`).join(" or ") : `path parameter ${position + 1}`;
    return source ? [[option.boundaryType, source]] : [];
  });
  return Object.fromEntries(sources);
}

function ofRoute(route: Route): Operation {
  const { authorization } = route;
  const name = routeName(route);
  if (authorization.skip) return { name, permissions: [], boundaryTypes: [], skip: authorization.skip.callers };
  const { permissions } = authorization;
  return {
    name,
    permissions,
    boundaryTypes: boundaryTypesOf(authorization),
    reads: readsOf(authorization, route.path),
  };
}

function directiveReads(directive: readonly GranularScope[]): Record<string, string> {
  const places = directive.filter(({ boundaryType }) => boundaryType === "project" || boundaryType === "group");
  const sources = (type: string): string =>
    places
      .filter((each) => each.boundaryType === type)
      .map((each) => each.boundary ?? `$${each.boundaryArgument}`)
      .join(" or ");
  return {
    ...Object.fromEntries(places.map(({ boundaryType }) => [boundaryType, sources(boundaryType)])),
    traversal: directive[0]?.traversal ? "on" : "off",
  };
}

/** Every route and GraphQL declaration that this configuration serves, as a plan compares them. */
export function builtInOperations({ routes, schema }: Configuration): Operation[] {
  return [
    ...routes.map(ofRoute).map(withRoute),
    ...declarationsOf(schema).map(({ directive, ...declaration }) => ({
      name: operationName(declaration),
      permissions: directive[0].permissions,
      boundaryTypes: [...new Set(directive.map(({ boundaryType }) => boundaryType))],
      reads: directiveReads(directive),
    })),
  ];
}
