import { GraphQLID, GraphQLInputObjectType, GraphQLInt, GraphQLNonNull, GraphQLString } from "graphql";
import { z } from "zod";
import { tokenNeeds } from "@/lib/api/calls/token-needs";
import { AT, type Directive, granularScope } from "@/lib/api/graphql/define/directive";
import type { Fields } from "@/lib/api/graphql/define/fields";
import { idScalar, rowIdOf } from "@/lib/api/graphql/define/global-id";
import { listOf, optional, required } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import { PLACE_MODELS } from "@/lib/api/graphql/define/place-ids";
import { reachableToken } from "@/lib/api/rest/token-access";
import { parseInput } from "@/lib/errors/parse";
import type { PlaceType } from "@/lib/policy/types";
import { createToken } from "@/lib/tokens/create";
import { tokenRequest } from "@/lib/tokens/request";
import { revokeToken } from "@/lib/tokens/revoke";
import { rotateToken } from "@/lib/tokens/rotate";
import { accessEnum, dateType, TOKEN_MODEL } from "./token-type";

const needs = (action: string): Directive =>
  granularScope({ permissions: [`${action}_personal_access_token`], ...AT.user });

const rules = tokenRequest.shape;
const id = required(
  idScalar(TOKEN_MODEL),
  z.string().transform((text) => rowIdOf(TOKEN_MODEL, text)),
);
const expiresAt = optional(dateType, rules.expires_at);

const scopeInputType = new GraphQLInputObjectType({
  name: "GranularScopeInput",
  fields: {
    access: { type: new GraphQLNonNull(accessEnum) },
    permissions: { type: new GraphQLNonNull(listOf(GraphQLString)), description: "Assignable permissions." },
    resourceIds: { type: listOf(GraphQLID), description: "Global ids of projects and groups." },
  },
});

function idsOf(type: PlaceType, globalIds: readonly string[]): number[] | undefined {
  const ids = globalIds.flatMap((text) => rowIdOf(PLACE_MODELS[type], text) ?? []);
  return ids.length > 0 ? ids : undefined;
}

const resourceId = z
  .string()
  .refine((text) => idsOf("project", [text]) ?? idsOf("group", [text]), "is not the global id of a project or group");

/** Into the shape that REST takes, whose rules then apply. */
const scopeInput = z
  .object({ access: z.string(), permissions: z.array(z.string()), resourceIds: z.array(resourceId).nullish() })
  .transform(({ resourceIds, ...scope }) => ({
    ...scope,
    project_ids: idsOf("project", resourceIds ?? []),
    group_ids: idsOf("group", resourceIds ?? []),
  }));

export const tokenMutations: Fields<unknown> = {
  personalAccessTokenCreate: mutation({
    name: "PersonalAccessTokenCreate",
    description: "Create a token for yourself",
    directive: needs("create"),
    input: {
      name: required(GraphQLString, rules.name),
      description: optional(GraphQLString, rules.description),
      expiresAt,
      granularScopes: required(listOf(scopeInputType), z.array(scopeInput)),
      allowedIps: optional(listOf(GraphQLString), z.array(z.string())),
      rateLimitPerMinute: optional(GraphQLInt, z.int()),
    },
    payload: { token: GraphQLString },
    async run(input, { services, user, caller, actor }) {
      const request = parseInput(tokenRequest, {
        name: input.name,
        description: input.description,
        expires_at: input.expiresAt,
        granular_scopes: input.granularScopes,
        allowed_ips: input.allowedIps,
        rate_limit_per_minute: input.rateLimitPerMinute,
      });
      return { token: (await createToken(services, { owner: user, request, creator: caller, actor })).secret };
    },
  }),
  personalAccessTokenRotate: mutation({
    name: "PersonalAccessTokenRotate",
    description: "Rotate a token",
    directive: needs("rotate"),
    furtherNeeds: tokenNeeds("rotate", TOKEN_MODEL),
    input: { id, expiresAt },
    payload: { token: GraphQLString },
    async run(input, context) {
      const { services, caller: requester, actor } = context;
      const { id: tokenId } = await reachableToken(context, input.id, "rotate");
      const rotation = { tokenId, requester, actor, expiresOn: input.expiresAt, defaultExpiry: "unchanged" } as const;
      return { token: (await rotateToken(services, rotation)).secret };
    },
  }),
  personalAccessTokenRevoke: mutation({
    name: "PersonalAccessTokenRevoke",
    description: "Revoke a token",
    directive: needs("revoke"),
    furtherNeeds: tokenNeeds("revoke", TOKEN_MODEL),
    input: { id },
    async run(input, context) {
      await revokeToken(context.db, (await reachableToken(context, input.id, "revoke")).id, context.actor);
      return {};
    },
  }),
};
