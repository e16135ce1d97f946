import { Hono } from "hono";
import { type Authorization, boundaryOptionsOf, boundaryParamsOf, boundaryTypesOf } from "@/lib/api/authorization";
import { type FoundBoundary, findBoundary } from "@/lib/api/find-boundary";
import { inMatchingOrder, type Route } from "@/lib/api/route";
import { placeholderName } from "@/lib/calls/placeholders";
import type { HttpCall } from "@/lib/calls/types";
import type { BoundaryType } from "@/lib/catalog/types";
import { isStorable } from "@/lib/errors/parse";
import { needsNothing, type Outcome } from "./needs";
import type { PlaceFinder } from "./place-finder";

interface Match {
  route?: Route;
  pathParams?: Record<string, string>;
}

const routers = new WeakMap<readonly Route[], Hono<{ Bindings: Match }>>();

/** The API's own router, set up the same way, with handlers that only say which of them was chosen. */
async function match(routes: readonly Route[], method: string, path: string): Promise<Match> {
  let router = routers.get(routes);
  if (!router) {
    router = new Hono<{ Bindings: Match }>({ strict: false });
    for (const route of inMatchingOrder(routes)) {
      router.on(route.method, route.base + route.path, (c) => {
        Object.assign(c.env, { route, pathParams: c.req.param() });
        return c.body(null, 204);
      });
    }
    routers.set(routes, router);
  }
  const found: Match = {};
  await router.fetch(new Request(`http://host${path}`, { method }), found);
  return found;
}

function isDecodable(path: string): boolean {
  try {
    return isStorable(decodeURIComponent(path));
  } catch {
    return false;
  }
}

/** The first parameter that is given of those that may name the boundary. */
function decidingParam(
  authorization: Authorization,
  params: Readonly<Record<string, unknown>>,
  inPath: readonly string[],
): { type: BoundaryType; value: unknown } | undefined {
  for (const option of authorization.boundary ? [] : boundaryOptionsOf(authorization)) {
    const names = boundaryParamsOf(option);
    const value = [...names.filter((name) => inPath.includes(name)), ...names]
      .map((name) => params[name])
      .find(Boolean);
    if (value) return { type: option.boundaryType, value };
  }
  return undefined;
}

/** The stand-in for the boundary, if the parameter that would decide is a placeholder or is left out. */
function placeholderBoundary(
  finder: PlaceFinder,
  authorization: Authorization,
  params: Readonly<Record<string, unknown>>,
  inPath: readonly string[],
): FoundBoundary | undefined {
  if (authorization.boundary) {
    const name = inPath.map((each) => placeholderName(params[each])).find(Boolean);
    const [type] = boundaryTypesOf(authorization);
    if (!name || !type) return undefined;
    return type === "project" || type === "group" ? finder.placeholder(`${type}_of_${name}`, type) : { type };
  }
  const deciding = decidingParam(authorization, params, inPath);
  if (deciding) {
    const [type, name] = [deciding.type, placeholderName(deciding.value)];
    return name && (type === "project" || type === "group") ? finder.placeholder(name, type) : undefined;
  }
  const options = boundaryOptionsOf(authorization);
  // The call leaves out a parameter that it cannot do without.
  const [first] = options;
  const needsPlace = first && options.every(({ boundaryType: type }) => type === "project" || type === "group");
  return needsPlace
    ? finder.placeholder(boundaryParamsOf(first)[0] ?? "id", first.boundaryType === "group" ? "group" : "project")
    : undefined;
}

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];

export async function restNeeds(finder: PlaceFinder, { method, path, params: given }: HttpCall): Promise<Outcome> {
  const { services, user } = finder.asker;
  if (!isDecodable(path)) return { problem: "The path has a malformed percent escape." };
  if (path === "/api/health") return needsNothing("Check that the server is up", "anyone");
  const { route, pathParams = {} } = METHODS.includes(method)
    ? await match(services.routes, method, path)
    : ({} as Match);
  if (!route) return { problem: "No operation has this path." };

  const { authorization, summary } = route;
  if (authorization.skip?.callers === "session")
    return { problem: "Only a signed-in person can do this, and no token." };
  if (authorization.skip) return needsNothing(summary, authorization.skip.callers);
  const { permissions, eachRow } = authorization;
  if (eachRow) return { summary, needs: [{ permissions, boundary: { type: eachRow, everywhere: true } }] };

  const params = { ...given, ...pathParams };
  const inPath = Object.keys(pathParams);
  // "My own namespace" is the owner's, and roles are the asker's.
  const asOwner = { kind: "session", user: { ...user, username: finder.owner.username } } as const;
  const deciding = decidingParam(authorization, params, inPath);
  const types = deciding ? [deciding.type] : boundaryTypesOf(authorization);
  const boundary =
    placeholderBoundary(finder, authorization, params, inPath) ??
    finder.seen(await findBoundary(services, authorization, params, asOwner, inPath), types, deciding?.value);
  return {
    summary,
    needs: [{ permissions, boundary }, ...(await finder.further(route.furtherNeeds, boundary, params))],
  };
}
