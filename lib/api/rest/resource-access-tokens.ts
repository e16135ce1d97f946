import { eq } from "drizzle-orm";
import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { places } from "@/lib/db/schema/directory";
import { findPlace } from "@/lib/directory/places";
import { notFound } from "@/lib/errors/app-error";
import { blankAsAbsent, wholeNumber } from "@/lib/errors/fields";
import type { PlaceType } from "@/lib/policy/types";
import { createBotToken } from "@/lib/tokens/create";
import { listTokens, ofPlaces, tokenFilter } from "@/lib/tokens/list";
import { tokenRequest } from "@/lib/tokens/request";
import { findToken, type Token } from "@/lib/tokens/token";
import { revocationParams, revoke } from "./revocation";
import { rotate, rotates, rotationParams } from "./rotation";
import { callingToken } from "./token-access";
import { newTokenJson, newTokenSchema, tokenJson, tokenSchema } from "./token-json";

const DEFAULT_ACCESS_LEVEL = 40;

const inPlace = { id: z.string() };
const oneToken = { ...inPlace, token_id: z.string() };

async function tokenOfPlace({ db, place, params }: RequestContext & { params: { token_id: string } }): Promise<Token> {
  const token = await findToken(db, params.token_id);
  if (token?.bot?.placeId !== place.id) throw notFound();
  return token;
}

/** The calling token, if it belongs to the place that the path names. */
async function ownTokenOf(context: RequestContext & { params: { id: string } }, type: PlaceType): Promise<Token> {
  const [token, place] = [await callingToken(context), await findPlace(context.db, null, type, context.params.id)];
  if (!place || token.bot?.placeId !== place.id) throw notFound();
  return token;
}

function routesFor(boundaryType: PlaceType): Route[] {
  const path = `/${boundaryType}s/:id/access_tokens`;
  return [
    route({
      method: "GET",
      path,
      summary: `List a ${boundaryType}'s tokens`,
      authorization: { permissions: ["read_resource_access_token"], boundaryType },
      params: paging.extend({ ...tokenFilter.omit({ user_id: true }).shape, ...inPlace }),
      returns: z.array(tokenSchema),
      handle: async ({ db, place, params, now }) =>
        (await listTokens(db, { ...params, among: ofPlaces(eq(places.id, place.id)) }, params, now)).map((token) =>
          tokenJson(token, now),
        ),
    }),
    route({
      method: "POST",
      path,
      summary: `Create a ${boundaryType} token, with its bot`,
      authorization: { permissions: ["create_resource_access_token"], boundaryType },
      params: tokenRequest.extend({
        ...inPlace,
        access_level: blankAsAbsent(wholeNumber).describe(`The bot's role. Default: ${DEFAULT_ACCESS_LEVEL}.`),
      }),
      returns: newTokenSchema,
      example: {
        name: "deploy",
        access_level: 30,
        granular_scopes: [{ access: "all_memberships", permissions: ["create_resource_access_token"] }],
      },
      handle: async ({ services, place, user, caller, actor, params, now }) => {
        const seat = {
          placeId: place.id,
          placeType: boundaryType,
          accessLevel: params.access_level ?? DEFAULT_ACCESS_LEVEL,
        };
        return newTokenJson(
          await createBotToken(services, { seat, by: user, request: params, creator: caller, actor }),
          now,
        );
      },
    }),
    route({
      method: "GET",
      path: `${path}/self`,
      summary: `Show the calling ${boundaryType} token`,
      authorization: { skip: { callers: "token", because: "Any token may learn what it is." } },
      params: z.object(inPlace),
      returns: tokenSchema,
      handle: async (context) => tokenJson(await ownTokenOf(context, boundaryType), context.now),
    }),
    route({
      method: "GET",
      path: `${path}/:token_id`,
      summary: `Show a ${boundaryType} token`,
      authorization: { permissions: ["read_resource_access_token"], boundaryType },
      params: z.object(oneToken),
      returns: tokenSchema,
      handle: async (context) => tokenJson(await tokenOfPlace(context), context.now),
    }),
    route({
      method: "DELETE",
      path: `${path}/:token_id`,
      summary: `Revoke a ${boundaryType} token`,
      authorization: { permissions: ["revoke_resource_access_token"], boundaryType },
      params: revocationParams.extend(oneToken),
      handle: async (context) => revoke(context, (await tokenOfPlace(context)).id),
    }),
    route({
      ...rotates,
      path: `${path}/self/rotate`,
      summary: `Rotate the calling ${boundaryType} token`,
      authorization: { permissions: ["rotate_own_access_token"], boundaryType: "user" },
      params: rotationParams.extend(inPlace),
      handle: async (context) => rotate(context, (await ownTokenOf(context, boundaryType)).id),
    }),
    route({
      ...rotates,
      path: `${path}/:token_id/rotate`,
      summary: `Rotate a ${boundaryType} token`,
      authorization: { permissions: ["rotate_resource_access_token"], boundaryType },
      params: rotationParams.extend(oneToken),
      handle: async (context) => rotate(context, (await tokenOfPlace(context)).id),
    }),
  ];
}

export const resourceAccessTokenRoutes: Route[] = [...routesFor("project"), ...routesFor("group")];
