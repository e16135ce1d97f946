import { implies } from "./ambiguity";
import { mayBeOwnNamespace } from "./read-boundaries";
import { foldCase, type RequestPath, readPath } from "./read-path";
import { type Query, readQuery } from "./read-query";
import { fitsExactly, fitsLoosely, isAsNarrow, type PathRoute, paramValue, routesOf, spanOf } from "./routes";
import { PLACEHOLDER } from "./template";
import type { OutsideApi, OutsideBoundary, RestOperation } from "./types";

export const MAX_TARGET_LENGTH = 8192;

export interface Matched {
  readonly matched: true;
  readonly operation: RestOperation;
  /** The path's parameters, decoded. */
  readonly params: ReadonlyMap<string, string>;
  /** Null for a skip, for a list of rows, and where the request leaves the boundary out. */
  readonly boundary: OutsideBoundary | null;
  readonly query: Query;
}

export interface Unmatched {
  readonly matched: false;
  readonly reason: "undeclared_operation" | "ambiguous_request";
  /** It never quotes the request, which may hold a secret. */
  readonly message: string;
}

export const ambiguous = (what: string): Unmatched => ({
  matched: false,
  reason: "ambiguous_request",
  message: `The request has ${what}, which servers read in different ways.`,
});

const undeclared = (api: OutsideApi): Unmatched => ({
  matched: false,
  reason: "undeclared_operation",
  message: `No operation of the API "${api.name}" has this method, path and query.`,
});

/** The route that fits exactly, provided that no router could prefer another. */
function chooseRoute(api: OutsideApi, method: string, path: RequestPath): PathRoute | Unmatched {
  const near = routesOf(api, method).filter((route) => fitsLoosely(route, path));
  const exact = near.filter((route) => fitsExactly(route, path));
  if (exact.length === 0) return undeclared(api);
  const beats = (route: PathRoute, other: PathRoute): boolean =>
    other === route || (isAsNarrow(route, other, path) && !(exact.includes(other) && isAsNarrow(other, route, path)));
  const chosen = exact.find((route) => near.every((other) => beats(route, other)));
  return chosen ?? ambiguous(`a path that could be ${near.map((route) => route.operations[0]?.path).join(" or ")}`);
}

function chooseOperation(api: OutsideApi, { operations }: PathRoute, query: Query): RestOperation | Unmatched {
  let chosen: RestOperation | undefined;
  for (const operation of operations) {
    let isMet = true;
    for (const [name, wanted] of Object.entries(operation.query)) {
      const value = query.only(name);
      if (value === wanted) continue;
      if (value === null || (value && foldCase(value).trim() === foldCase(wanted)))
        return ambiguous(`a repeated or oddly spelled "${name}" parameter`);
      isMet = false;
    }
    // Validation leaves only operations of which one has all the other's conditions.
    if (isMet && (!chosen || implies(operation, chosen))) chosen = operation;
  }
  return chosen ?? undeclared(api);
}

/** A parameter that is present decides, even when it is empty or names nothing. */
function findBoundary(
  { boundaries }: RestOperation,
  params: Matched["params"],
  query: Query,
): OutsideBoundary | Unmatched | null {
  let found: OutsideBoundary | undefined;
  for (const source of boundaries) {
    if (!("from" in source)) return found ?? source;
    const { type, by, from } = source;
    const value =
      "query" in from
        ? query.only(from.query)
        : from.template.replace(PLACEHOLDER, (_, name: string) => params.get(name) ?? "");
    if (value === null) return ambiguous(`a repeated or oddly spelled parameter for the ${type}`);
    if (value === undefined || found) continue;
    found = mayBeOwnNamespace(source, boundaries) ? { type, by, value, orOwnNamespace: true } : { type, by, value };
  }
  return found ?? null;
}

/** `target` is the path and query exactly as the client sent them. Whatever is in doubt does not match. */
export function matchRequest(api: OutsideApi, method: string, target: string): Matched | Unmatched {
  if (target.length > MAX_TARGET_LENGTH) return ambiguous(`a URL of more than ${MAX_TARGET_LENGTH} characters`);
  if (target.includes("#")) return ambiguous("a # in its URL");
  const mark = target.indexOf("?");
  const path = readPath(mark < 0 ? target : target.slice(0, mark));
  if (typeof path === "string") return ambiguous(path);
  const query = readQuery(mark < 0 ? "" : target.slice(mark + 1));
  if (typeof query === "string") return ambiguous(query);
  if (query.mentions("_method")) return ambiguous("a _method parameter");
  if (query.mentions("sudo")) return ambiguous("a sudo parameter");

  const route = chooseRoute(api, method, path);
  if ("matched" in route) return route;
  const operation = chooseOperation(api, route, query);
  if ("matched" in operation) return operation;

  const params = new Map<string, string>();
  for (const [index, part] of operation.template.parts.entries()) {
    if (part.param === null) continue;
    const span = spanOf(route, index, path);
    if (span.some(({ text }) => text.includes("/")) && !operation.encodedSlashes.includes(part.param))
      return ambiguous(`an encoded slash in {${part.param}}`);
    params.set(part.param, paramValue(part, span));
  }
  const boundary = findBoundary(operation, params, query);
  return boundary && "matched" in boundary ? boundary : { matched: true, operation, params, boundary, query };
}
