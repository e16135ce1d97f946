import { z } from "zod";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import { findPlace } from "@/lib/directory/places";
import { AppError } from "@/lib/errors/app-error";
import { credentialDenial } from "@/lib/policy/decide";
import { bundlesGranting } from "@/lib/policy/missing";

const MAX_PERMISSIONS = 100;

const verdictSchema = z.object({
  allowed: z.boolean(),
  reason: z.string().nullable(),
  missing: z.array(z.string()).describe("The assignable permissions that the token lacks."),
  user: z.object({ id: z.int(), username: z.string(), name: z.string() }).nullable(),
});

/** A question that makes no sense is the caller's mistake, and must not pass for a token that holds everything. */
function assertAskable(catalog: Catalog, permission: string, type: BoundaryType): void {
  const refuse = (problem: string): AppError =>
    new AppError("bad_parameter", `permissions has ${permission}, ${problem}`, { field: "permissions" });
  if (!catalog.raw.has(permission)) throw refuse("which is not a raw permission");
  const boundaries = catalog.bundlesByRaw.get(permission)?.flatMap((bundle) => bundle.boundaries);
  if (boundaries && !boundaries.includes(type)) throw refuse(`which does not apply to the ${type} boundary`);
}

/** The token is the subject of the question, so its being unusable is an answer and not an error. */
async function intercept({ caller, now, count }: RequestContext): Promise<Response | undefined> {
  const denial = credentialDenial(caller, now);
  if (!denial) return undefined;
  count(denial, null, []);
  const headers =
    caller.kind === "token" && caller.retryAfterSeconds
      ? { "Retry-After": String(caller.retryAfterSeconds) }
      : undefined;
  return Response.json({ allowed: false, reason: denial.reason, missing: [], user: null }, { headers });
}

export const checkRoute: Route = route({
  method: "POST",
  base: "/api/v1",
  path: "/check",
  summary: "Ask whether the calling token holds permissions on a boundary",
  authorization: {
    skip: { callers: "token", because: "It only reports the decision for the token that it is sent with." },
  },
  status: 200,
  intercept,
  params: z.strictObject({
    permissions: z
      .array(z.string().max(255))
      .min(1)
      .max(MAX_PERMISSIONS)
      .describe("Raw permissions, all of them needed."),
    boundary: z.union([
      z.strictObject({ type: z.enum(["project", "group"]), id: z.union([z.int(), z.string()]) }),
      z.strictObject({ type: z.enum(["user", "instance"]), id: z.null().optional() }),
    ]),
  }),
  returns: verdictSchema,
  example: { permissions: ["read_personal_access_token"], boundary: { type: "user" } },
  handle: async ({ db, catalog, user, unnoted, count, params: { permissions, boundary } }) => {
    for (const permission of permissions) assertAskable(catalog, permission, boundary.type);
    const at =
      boundary.type === "project" || boundary.type === "group"
        ? await findPlace(db, user.id, boundary.type, boundary.id)
        : { type: boundary.type };
    const decision = unnoted.check(permissions, at);
    count(decision, at, permissions);
    const who = { id: user.id, username: user.username, name: user.name };
    if (decision.allowed) return { allowed: true, reason: null, missing: [], user: who };
    const byScope = decision.reason === "outside_boundary" || decision.reason === "missing_permission";
    return {
      allowed: false,
      reason: decision.reason,
      missing: byScope ? bundlesGranting(catalog, decision.lacking, boundary.type).map(({ name }) => name) : [],
      user: who,
    };
  },
});
