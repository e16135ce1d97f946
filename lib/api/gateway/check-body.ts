import { z } from "zod";
import type { Catalog } from "@/lib/catalog/types";
import { idOrPath } from "@/lib/directory/look-up-place";
import { MASK } from "@/lib/tokens/mask-secrets";
import type { BoundaryName } from "./named-boundary";
import {
  aboutNamed,
  aboutNothing,
  aboutPermissions,
  aboutRequest,
  badQuestion,
  type Question,
  TOKEN_IN_URL,
} from "./questions";

export const MAX_CHECKS = 100;
export const MAX_PERMISSIONS = 100;

const name = z.string().max(255);
const placeType = z.enum(["project", "group"]);

const oneCheck = z.strictObject({
  permissions: z.array(name).min(1).max(MAX_PERMISSIONS).optional().describe("Raw permissions, all of them needed."),
  api: name.optional().describe("An API in config/apis. It goes with `operation` or `request`."),
  operation: z.strictObject({ kind: name, name }).optional(),
  request: z
    .strictObject({
      method: name,
      path: z.string().describe("As the client sent it: not decoded, and with its query."),
    })
    .optional(),
  boundary: z
    .union([
      z.strictObject({ type: placeType, id: z.union([z.int(), z.string()]) }),
      z.strictObject({ type: placeType, path: z.string() }),
      z.strictObject({ type: placeType, external_id: z.union([z.string(), z.int()]) }),
      z.strictObject({ type: z.enum(["user", "instance"]), id: z.null().optional() }),
    ])
    .optional()
    .describe("It goes with `permissions` or `operation`."),
});
export type OneCheck = z.output<typeof oneCheck>;

export const checkBody = oneCheck.extend({
  checks: z.array(oneCheck).max(MAX_CHECKS).optional().describe("Several questions, in place of the other fields."),
});
export type CheckBody = z.output<typeof checkBody>;

function boundaryName(boundary: NonNullable<OneCheck["boundary"]>): BoundaryName {
  if ("path" in boundary) return { type: boundary.type, by: "path", value: boundary.path };
  if ("external_id" in boundary) return { type: boundary.type, by: "external_id", value: String(boundary.external_id) };
  if (boundary.type !== "project" && boundary.type !== "group") return { type: boundary.type };
  return { ...idOrPath(boundary.type, boundary.id), anySpelling: true };
}

/** A field that would be ignored is refused: the service may be relying on it. */
function assertAlone(check: CheckBody, key: keyof CheckBody, others: readonly (keyof CheckBody)[], at: string): void {
  const other = others.find((each) => check[each] !== undefined);
  if (other) throw badQuestion(at + other, `does not go with ${key}`);
}

export function questionIn(catalog: Catalog, check: OneCheck, at = ""): Question {
  const { permissions, operation, request } = check;
  const boundary = check.boundary && boundaryName(check.boundary);
  if (permissions) {
    assertAlone(check, "permissions", ["api", "operation", "request"], at);
    if (!boundary) throw badQuestion(`${at}boundary`, "is missing");
    return aboutPermissions(catalog, permissions, boundary, at);
  }
  if (check.api === undefined) throw badQuestion(at + (operation || request ? "api" : "permissions"), "is missing");
  const api = catalog.apis.get(check.api);
  if (!api) throw badQuestion(`${at}api`, "is not the name of an API in the config folder's apis/");
  if (request) {
    assertAlone(check, "request", ["operation", "boundary"], at);
    // A masked path is not the one that the service will run: the mask may have covered a slash or a parameter.
    if (request.path.includes(MASK)) return aboutNothing(api, TOKEN_IN_URL);
    return aboutRequest(catalog, api, request.method, request.path);
  }
  if (!operation) throw badQuestion(`${at}operation`, "or request is missing");
  return aboutNamed(catalog, api, operation, boundary, at);
}

/** Every question is read before any is decided, so a mistake in one leaves nothing in the log. */
export function questionsIn(catalog: Catalog, body: CheckBody): Question[] {
  if (!body.checks) return [questionIn(catalog, body)];
  assertAlone(body, "checks", ["permissions", "api", "operation", "request", "boundary"], "");
  return body.checks.map((check, index) => questionIn(catalog, check, `checks[${index}].`));
}
