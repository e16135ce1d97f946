import { SECRET_PARAMS } from "@/lib/api/authenticate";
import { matchRequest } from "@/lib/catalog/apis/match";
import { namedOperation } from "@/lib/catalog/apis/operations";
import type { OutsideApi, OutsideOperation } from "@/lib/catalog/apis/types";
import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import { AppError } from "@/lib/errors/app-error";
import type { Requirement } from "@/lib/policy/types";
import { maskSecrets } from "@/lib/tokens/mask-secrets";
import type { BoundaryName } from "./named-boundary";

/** Why a request was taken for no operation. */
export interface Unmatched {
  readonly reason: "undeclared_operation" | "ambiguous_request" | "token_in_url" | "unknown_api";
  readonly message: string;
}

/** What a service asks, however it put it. */
export interface Question {
  /** For the log. It is always a declared name, never text from the request. */
  readonly operation?: string;
  /** Undefined is denied. */
  readonly requirement: Requirement | undefined;
  readonly permissions: readonly string[];
  readonly boundary: BoundaryName | null;
  readonly eachRow?: OutsideOperation["eachRow"];
  readonly unmatched?: Unmatched;
}

export const badQuestion = (field: string, problem: string): AppError =>
  new AppError("bad_parameter", `${field} ${problem}`, { field });

/** A question that makes no sense is the caller's mistake, and must not pass for a token that holds everything. */
export function assertAskable(catalog: Catalog, permissions: readonly string[], type: BoundaryType, at = ""): void {
  for (const permission of permissions) {
    if (!catalog.raw.has(permission)) {
      const held = catalog.assignable.get(permission)?.permissions.join(", ");
      const hint = held ? `; ask about the raw ones that it holds: ${held}` : "";
      throw badQuestion(`${at}permissions`, `has ${permission}, which is not a raw permission${hint}`);
    }
    const bundles = catalog.bundlesByRaw.get(permission);
    if (bundles && !bundles.some(({ boundaries }) => boundaries.includes(type)))
      throw badQuestion(`${at}permissions`, `has ${permission}, which does not apply to the ${type} boundary`);
  }
}

/** `at` goes before a field's name in an error, as in `checks[3].`. */
export function aboutPermissions(
  catalog: Catalog,
  permissions: readonly string[],
  boundary: BoundaryName,
  at = "",
): Question {
  assertAskable(catalog, permissions, boundary.type, at);
  return { requirement: { permissions }, permissions, boundary };
}

export const aboutNothing = (api: OutsideApi | undefined, unmatched: Unmatched): Question => ({
  operation: api && `${api.name}: (no operation)`,
  requirement: undefined,
  permissions: [],
  boundary: null,
  unmatched,
});

/** Who may have a list of places. Without a token it could only be empty, unless the permissions are public. */
export const listRequirement = (catalog: Catalog, permissions: readonly string[]): Requirement => ({
  skipFor: permissions.every((permission) => catalog.anonymous.has(permission)) ? "anyone" : "token",
});

function aboutOperation(catalog: Catalog, operation: OutsideOperation, boundary: BoundaryName | null): Question {
  const { name, permissions, skip, eachRow } = operation;
  const about = { operation: name, permissions, boundary: null };
  if (skip) return { ...about, requirement: { skipFor: skip.callers } };
  // A token that holds everything would hold a misspelled permission too.
  if (!permissions.every((permission) => catalog.raw.has(permission))) return { ...about, requirement: undefined };
  if (eachRow && !boundary) return { ...about, requirement: listRequirement(catalog, permissions), eachRow };
  return { ...about, requirement: { permissions }, boundary };
}

/** Given a boundary, a list is asked about that one row. */
export function aboutNamed(
  catalog: Catalog,
  api: OutsideApi,
  { kind, name }: { readonly kind: string; readonly name: string },
  boundary: BoundaryName | undefined,
  at = "",
): Question {
  const operation = namedOperation(api, kind, name);
  if (!operation) {
    const message = `No operation of the API "${api.name}" has this kind and name.`;
    return aboutNothing(api, { reason: "undeclared_operation", message });
  }
  const { skip, eachRow, boundaryTypes } = operation;
  if (!boundary && !skip && !eachRow) throw badQuestion(`${at}boundary`, "is missing");
  if (boundary && !skip && !boundaryTypes.includes(boundary.type))
    throw badQuestion(`${at}boundary.type`, `must be ${boundaryTypes.join(" or ")} for ${kind} ${name}`);
  return aboutOperation(catalog, operation, boundary ?? null);
}

export const TOKEN_IN_URL: Unmatched = {
  reason: "token_in_url",
  message: "A token in the URL would reach the service and its logs. Send it in a header.",
};

/** `target` is the path and query as the client sent them. */
export function aboutRequest(catalog: Catalog, api: OutsideApi, method: string, target: string): Question {
  if (maskSecrets(target) !== target) return aboutNothing(api, TOKEN_IN_URL);
  const match = matchRequest(api, method, target);
  if (!match.matched) return aboutNothing(api, match);
  if (SECRET_PARAMS.some((name) => match.query.mentions(name))) return aboutNothing(api, TOKEN_IN_URL);
  return aboutOperation(catalog, match.operation, match.boundary);
}
