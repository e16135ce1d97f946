import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { found } from "@/lib/errors/app-error";
import { findBySecret, LEAK_OUTCOMES, revokeLeaked } from "@/lib/tokens/leaked";
import { revokeToken } from "@/lib/tokens/revoke";
import { tokenJson, tokenSchema } from "./token-json";

const params = z.object({
  token: z.string().trim().min(1).describe("The secret. Send it in the body, which no proxy logs."),
});

const example = { token: "<secret>" };

/** The routes that find a token from its secret. */
export const bySecretRoutes: Route[] = [
  route({
    method: "POST",
    path: "/admin/token",
    summary: "Look a token up by its secret",
    authorization: { permissions: ["read_personal_access_token"], boundaryType: "instance" },
    status: 200,
    params,
    example,
    returns: tokenSchema,
    handle: async (context) => tokenJson(found(await findBySecret(context.db, context.params.token)), context.now),
  }),
  route({
    method: "DELETE",
    path: "/admin/token",
    summary: "Revoke a token by its secret",
    authorization: { permissions: ["revoke_personal_access_token"], boundaryType: "instance" },
    params,
    example,
    handle: async (context) =>
      revokeToken(context.db, found(await findBySecret(context.db, context.params.token)).id, context.actor),
  }),
  route({
    method: "POST",
    base: "/api/v1",
    path: "/revoke",
    summary: "Revoke a leaked secret",
    authorization: { skip: { callers: "anyone", because: "Whoever holds a secret may end it." } },
    status: 200,
    params,
    example,
    returns: z.object({ outcome: z.enum(LEAK_OUTCOMES) }),
    handle: async (context) => ({
      outcome: await revokeLeaked(context.db, context.params.token, {
        ...context.actor,
        via: context.headers.has("origin") ? "browser" : "api",
      }),
    }),
  }),
];
