import { z } from "zod";
import { tokenListNeeds, tokenNeeds } from "@/lib/api/calls/token-needs";
import { pagingOfMany } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { findUserById } from "@/lib/directory/users";
import { AppError, found } from "@/lib/errors/app-error";
import type { Person } from "@/lib/policy/types";
import { createToken } from "@/lib/tokens/create";
import { listAllTokens, tokenFilter } from "@/lib/tokens/list";
import { type TokenRequest, tokenRequest } from "@/lib/tokens/request";
import { revokeToken } from "@/lib/tokens/revoke";
import { revocationParams, revoke } from "./revocation";
import { callingToken, INSTANCE, notYours, reachableToken } from "./token-access";
import { type NewTokenJson, newTokenJson, newTokenSchema, tokenJson, tokenSchema } from "./token-json";

// As in GitLab, a token can give its owner only these legacy scopes. In the browser, a person can choose any.
const SELF_SERVICE_SCOPES = ["k8s_proxy", "self_rotate"];

const example = {
  name: "rotator",
  granular_scopes: [{ access: "user", permissions: ["create_personal_access_token"] }],
};
const byId = z.object({ id: z.string() });

async function create(
  { services, caller, actor, now }: RequestContext,
  owner: Person,
  request: TokenRequest,
): Promise<NewTokenJson> {
  return newTokenJson(await createToken(services, { owner, request, creator: caller, actor }), now);
}

export const personalAccessTokenRoutes: Route[] = [
  route({
    method: "POST",
    path: "/user/personal_access_tokens",
    summary: "Create a token for yourself",
    authorization: { permissions: ["create_personal_access_token"], boundaryType: "user" },
    params: tokenRequest,
    returns: newTokenSchema,
    example,
    handle: (context) => {
      const { scopes, granular_scopes } = context.params;
      if (
        context.caller.kind === "token" &&
        !granular_scopes &&
        scopes?.some((name) => !SELF_SERVICE_SCOPES.includes(name))
      ) {
        throw new AppError("bad_parameter", "scopes does not have a valid value", {
          field: "scopes",
          hint: `Here a token may ask only for the legacy scopes ${SELF_SERVICE_SCOPES.join(" and ")}. Use granular_scopes, or create the token in a browser.`,
        });
      }
      return create(context, context.user, context.params);
    },
  }),
  route({
    method: "POST",
    path: "/users/:id/personal_access_tokens",
    summary: "Create a token for any user",
    authorization: { permissions: ["create_personal_access_token"], boundaryType: "instance" },
    params: tokenRequest.extend(byId.shape),
    returns: newTokenSchema,
    example: { ...example, granular_scopes: [{ access: "instance", permissions: ["create_personal_access_token"] }] },
    handle: async (context) =>
      create(context, found(await findUserById(context.db, context.params.id)), context.params),
  }),
  route({
    method: "GET",
    path: "/personal_access_tokens",
    summary: "List tokens",
    furtherNeeds: tokenListNeeds,
    authorization: { permissions: ["read_personal_access_token"], boundaryType: "user" },
    params: pagingOfMany.extend(tokenFilter.shape),
    returns: z.array(tokenSchema),
    handle: async ({ db, user, params, now, check, require }) => {
      if (params.user_id !== undefined && params.user_id !== user.id) {
        if (!user.admin) throw notYours();
        require(["read_personal_access_token"], INSTANCE);
      }
      const seesAll = user.admin && check(["read_personal_access_token"], INSTANCE).allowed;
      const page = await listAllTokens(db, seesAll ? params : { ...params, user_id: user.id }, params, now);
      return page.map((token) => tokenJson(token, now));
    },
  }),
  route({
    method: "GET",
    path: "/personal_access_tokens/self",
    summary: "Show the calling token",
    authorization: { skip: { callers: "token", because: "Any token may learn what it is." } },
    returns: tokenSchema,
    handle: async (context) => tokenJson(await callingToken(context), context.now),
  }),
  route({
    method: "DELETE",
    path: "/personal_access_tokens/self",
    summary: "Revoke the calling token",
    authorization: { skip: { callers: "token", because: "Any token may end itself." } },
    handle: async (context) => revokeToken(context.db, (await callingToken(context)).id, context.actor),
  }),
  route({
    method: "GET",
    path: "/personal_access_tokens/:id",
    summary: "Show a token",
    furtherNeeds: tokenNeeds("read"),
    authorization: { permissions: ["read_personal_access_token"], boundaryType: "user" },
    params: byId,
    returns: tokenSchema,
    handle: async (context) => tokenJson(await reachableToken(context, context.params.id, "read"), context.now),
  }),
  route({
    method: "DELETE",
    path: "/personal_access_tokens/:id",
    summary: "Revoke a token",
    furtherNeeds: tokenNeeds("revoke"),
    authorization: { permissions: ["revoke_personal_access_token"], boundaryType: "user" },
    params: revocationParams.extend(byId.shape),
    handle: async (context) => revoke(context, (await reachableToken(context, context.params.id, "revoke")).id),
  }),
];
