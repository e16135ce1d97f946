import { z } from "zod";
import { tokenNeeds } from "@/lib/api/calls/token-needs";
import { type Route, route } from "@/lib/api/route";
import { AppError } from "@/lib/errors/app-error";
import { editToken } from "@/lib/tokens/edit";
import { tokenChanges } from "@/lib/tokens/request";
import { rotate, rotates, rotationParams } from "./rotation";
import { callingToken, reachableToken } from "./token-access";
import { tokenJson, tokenSchema } from "./token-json";

const id = z.string();

/** `If-Match: "3"` means the same as `version: 3`. */
function versionIn(headers: Headers, version: number | undefined): number | undefined {
  const value = headers.get("if-match")?.trim();
  if (value === undefined || value === "*") return version;
  const digits = value.match(/^(?:W\/)?"?(\d{1,9})"?$/)?.[1];
  if (!digits) throw new AppError("bad_request", 'If-Match must be the version of the token, such as "3"');
  if (version !== undefined && version !== Number(digits))
    throw new AppError("bad_request", "If-Match and version differ; send one");
  return Number(digits);
}

export const tokenChangeRoutes: Route[] = [
  route({
    ...rotates,
    path: "/personal_access_tokens/self/rotate",
    summary: "Rotate the calling token",
    authorization: { permissions: ["rotate_own_access_token"], boundaryType: "user" },
    params: rotationParams,
    handle: async (context) => rotate(context, (await callingToken(context)).id),
  }),
  route({
    ...rotates,
    path: "/personal_access_tokens/:id/rotate",
    summary: "Rotate a token",
    furtherNeeds: tokenNeeds("rotate"),
    authorization: { permissions: ["rotate_personal_access_token"], boundaryType: "user" },
    params: rotationParams.extend({ id }),
    handle: async (context) => rotate(context, (await reachableToken(context, context.params.id, "rotate")).id),
  }),
  route({
    method: "PATCH",
    base: "/api/v1",
    path: "/tokens/:id",
    summary: "Edit, pause or resume a token",
    furtherNeeds: tokenNeeds("update"),
    authorization: { permissions: ["update_personal_access_token"], boundaryType: "user" },
    params: tokenChanges.extend({ id }),
    returns: tokenSchema,
    example: { description: "Deploys the web shop" },
    handle: async (context) => {
      const { services, caller, actor, headers, params, now } = context;
      const token =
        params.id === "self" ? await callingToken(context) : await reachableToken(context, params.id, "update");
      const changes = { ...params, version: versionIn(headers, params.version) };
      return tokenJson(await editToken(services, { tokenId: token.id, changes, editor: caller, actor }), now);
    },
  }),
];
