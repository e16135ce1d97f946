import { boundaryOptionsOf, boundaryParamsOf } from "@/lib/api/authorization";
import { pathParamsOf, routeName } from "@/lib/api/route";
import { app, arrangements, someSecret, TARGET, tokenFor, tryCall } from "./world";

const IDS = Array.from({ length: 25 }, (_, i) => String(i + 1));

/** The parameters that point a route at a place; none where the boundary is not named in the request. */
export function boundaryParams(route, type, paths = TARGET) {
  const option = boundaryOptionsOf(route.authorization).find((candidate) => candidate.boundaryType === type);
  const [name] = option ? boundaryParamsOf(option) : [];
  return name ? { [name]: paths[type] } : {};
}

/** The path parameters that neither the boundary nor the route's `example` supplies. */
export const idParamsOf = (route, type) =>
  pathParamsOf(route.path).filter((name) => !(name in { ...route.example, ...boundaryParams(route, type) }));

export function send(route, params, given) {
  const options = { ...given, before: arrangements.get(routeName(route))?.before };
  const path = route.base + route.path.replace(/:(\w+)/g, (_, name) => encodeURIComponent(params[name]));
  const rest = Object.fromEntries(
    Object.entries(params)
      .filter(([name]) => !pathParamsOf(route.path).includes(name))
      .map(([name, value]) => [name, value === "<secret>" ? someSecret : value]),
  );
  return route.method === "GET"
    ? tryCall(`GET ${path}?${new URLSearchParams(rest)}`, options)
    : tryCall(`${route.method} ${path}`, { ...options, body: rest });
}

async function landsOn(route, type, params) {
  if (!route.authorization.boundary) return true;
  const reference = await route.authorization.boundary({ db: app.db, params });
  return reference?.type === type && reference.id === (TARGET[type] && (await app.place(TARGET[type])).id);
}

/**
 * Tries each holder of these scopes, and small ids, until the call succeeds on the target of this boundary type.
 * It knows no route by name.
 */
export async function discoverCall(route, type, holders, scopes) {
  const arranged = arrangements.get(routeName(route))?.params?.[type] ?? {};
  const idsFor = (name) => (name in arranged ? [arranged[name]] : IDS);
  const candidates = idParamsOf(route, type).reduce(
    (partial, name) => partial.flatMap((params) => idsFor(name).map((id) => ({ ...params, [name]: id }))),
    [{ ...route.example, ...boundaryParams(route, type) }],
  );
  const refusals = new Set();
  for (const holder of holders) {
    const token = await tokenFor(holder, scopes);
    for (const params of candidates) {
      if (!(await landsOn(route, type, params))) continue;
      const reply = await send(route, params, { token: token.secret });
      if (reply.status < 300) return { holder, token, params, reply };
      refusals.add(`${reply.status} ${JSON.stringify(reply.body)}`);
    }
  }
  throw new Error(
    `No call succeeded. Give the route an example, or world.ts a record for it. Replies: ${[...refusals].join("; ")}`,
  );
}
