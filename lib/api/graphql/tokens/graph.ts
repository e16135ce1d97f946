import { field, objectType } from "@/lib/api/graphql/define/fields";
import type { SchemaPart } from "@/lib/api/graphql/schema";
import { tokenMutations } from "./mutations";
import { accessTokenPermissionsField } from "./permissions";
import { ownTokensField, readTokens } from "./token-type";

/** The sample API replaces it with one that also has a profile, for which this catalog may have no permission. */
const currentUserType = objectType({
  name: "CurrentUser",
  description: "Reach your own tokens",
  directive: readTokens,
  fields: () => ({ personalAccessTokens: ownTokensField }),
});

/** The product's own part of the schema, which is served whatever the catalog holds. */
export const managementGraph: SchemaPart = {
  queries: {
    currentUser: field(currentUserType, { description: "Reach your own tokens", resolve: (_, __, { user }) => user }),
    personalAccessTokens: ownTokensField,
    accessTokenPermissions: accessTokenPermissionsField,
  },
  mutations: tokenMutations,
};
