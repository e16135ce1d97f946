import { GraphQLID, GraphQLScalarType, GraphQLString } from "graphql";
import { connection } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, flag, idOf, objectType, plain, text, time } from "@/lib/api/graphql/define/fields";
import { globalId } from "@/lib/api/graphql/define/global-id";
import { enumOf, listOf, optional } from "@/lib/api/graphql/define/inputs";
import { PLACE_MODELS } from "@/lib/api/graphql/define/place-ids";
import { type TokenJson, tokenJson } from "@/lib/api/rest/token-json";
import { ACCESS_VALUES } from "@/lib/policy/types";
import { listTokens, tokenFilter } from "@/lib/tokens/list";
import { TOKEN_SORTS } from "@/lib/tokens/list-options";
import type { StoredScope, Token } from "@/lib/tokens/token";

export const TOKEN_MODEL = "PersonalAccessToken";
export const readTokens = granularScope({ permissions: ["read_personal_access_token"], ...AT.user });
export const accessEnum = enumOf("AccessTokenGranularScopeAccess", ACCESS_VALUES);

export const dateType = new GraphQLScalarType({
  ...GraphQLString.toConfig(),
  name: "ISO8601Date",
  description: "A day, as YYYY-MM-DD.",
});

const scopeType = objectType<StoredScope>({
  name: "AccessTokenGranularScope",
  description: "Read the scopes of your tokens",
  directive: readTokens,
  fields: () => ({
    access: plain<string>(accessEnum)((scope) => scope.access),
    permissions: plain<readonly string[]>(listOf(GraphQLString))((scope) => scope.permissions),
    resourceId: plain<string>(GraphQLID)(({ placeType, placeId }) =>
      placeType && placeId ? globalId(PLACE_MODELS[placeType], placeId) : null,
    ),
  }),
});

/** Read from REST's form, so that the two cannot disagree. */
type Shown = TokenJson & { readonly stored: Token };

const tokenType = objectType<Shown>({
  name: TOKEN_MODEL,
  description: "Read your tokens",
  directive: readTokens,
  fields: () => ({
    id: idOf(TOKEN_MODEL),
    name: text((token) => token.name),
    description: text((token) => token.description),
    active: flag((token) => token.active),
    revoked: flag((token) => token.revoked),
    granular: flag((token) => token.granular),
    scopes: plain<string[]>(listOf(GraphQLString))((token) => token.scopes),
    granularScopes: plain<readonly StoredScope[]>(listOf(scopeType))((token) => token.stored.scopes),
    createdAt: time((token) => token.stored.createdAt),
    expiresAt: plain<string>(dateType)((token) => token.expires_at),
    lastUsedAt: time((token) => token.stored.lastUsedAt),
    lastUsedIps: plain<string[]>(listOf(GraphQLString))((token) => token.last_used_ips),
  }),
});

export const ownTokensField: Field<unknown> = connection(tokenType, {
  description: "List your tokens",
  args: {
    state: optional(enumOf("AccessTokenState", ["active", "inactive"]), tokenFilter.shape.state),
    search: optional(GraphQLString, tokenFilter.shape.search),
    sort: optional(enumOf("AccessTokenSort", TOKEN_SORTS), tokenFilter.shape.sort),
  },
  async resolve(_, { state, search, sort, ...page }, { db, user, now }) {
    const tokens = await listTokens(db, { state, search, sort, user_id: user.id }, page, now);
    return tokens.map((stored): Shown => ({ ...tokenJson(stored, now), stored }));
  },
});
