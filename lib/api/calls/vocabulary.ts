import { boundaryOptionsOf, boundaryParamsOf } from "@/lib/api/authorization";
import { marksOf } from "@/lib/api/graphql/define/marks";
import { objectTypesOf } from "@/lib/api/graphql/enforce/guard";
import { pathParamsOf, type Route } from "@/lib/api/route";
import type { Services } from "@/lib/api/services";
import type { Shape, Vocabulary } from "@/lib/calls/types";
import type { RestOperation } from "@/lib/catalog/apis/types";

function ownShape({ method, base, path, authorization, furtherNeeds }: Route): Shape {
  const inPath = pathParamsOf(path);
  const options = boundaryOptionsOf(authorization).map(boundaryParamsOf);
  const picking = options.flatMap((names) => {
    const ofPath = names.filter((name) => inPath.includes(name));
    return ofPath.length > 0 ? ofPath : names;
  });
  const params = [...picking, ...(authorization.boundary ? inPath : []), ...(furtherNeeds?.params ?? [])];
  return { api: null, method, base, path, params, bodyPicksPlace: picking.some((name) => !inPath.includes(name)) };
}

function outsideShape({ api, method, template, query, boundaries }: RestOperation): Shape {
  const segments = template.parts.map(({ prefix, param, many }) =>
    param === null ? prefix : (many ? "*" : ":") + param,
  );
  const picking = boundaries.flatMap((source) => {
    if (!("from" in source)) return [];
    const { from } = source;
    return "query" in from
      ? from.query
      : template.parts.flatMap(({ param }) => (from.template.includes(`{${param}`) && param) || []);
  });
  return { api, method, base: "", path: `/${segments.join("/")}`, params: [...picking, ...Object.keys(query)] };
}

const HEALTH: Shape = { api: null, method: "GET", base: "/api", path: "/health", params: [] };

/** All that the reader of pasted calls must know of this server. */
export function vocabularyOf({ routes, catalog }: Pick<Services, "routes" | "catalog">): Vocabulary {
  const schema = routes.find((route) => route.graphqlSchema)?.graphqlSchema;
  const roots = Object.entries({ query: schema?.getQueryType(), mutation: schema?.getMutationType() });
  const marks = (schema ? objectTypesOf(schema) : []).flatMap((type) => Object.values(type.getFields()).map(marksOf));
  const deciding = marks.flatMap(({ directive = [], furtherNeeds }) => [
    ...directive.flatMap(({ boundaryArgument }) => boundaryArgument ?? []),
    ...(furtherNeeds?.params ?? []),
  ]);
  const outside = [...catalog.apis.values()].flatMap(({ operations }) => operations);
  // Where a base is left off and two would fit, GitLab's comes first.
  const served = routes.filter(({ internal }) => !internal).sort((a, b) => b.base.localeCompare(a.base, "en"));
  return {
    shapes: [...served.map(ownShape), HEALTH, ...outside.filter((each) => each.form === "rest").map(outsideShape)],
    graphqlRoots: roots.flatMap(([kind, root]) =>
      Object.keys(root?.getFields() ?? {}).map((name) => `${kind} ${name}`),
    ),
    graphqlArguments: [...new Set(["id", ...deciding])],
    named: outside.flatMap((each) =>
      each.form === "named" ? { api: each.api, operation: each.kind, name: each.ownName } : [],
    ),
    permissions: [...catalog.assignable.values()]
      .filter(({ offered }) => offered)
      .map(({ name, title }) => ({ name, title })),
  };
}
