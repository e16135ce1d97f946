import { GraphQLBoolean } from "graphql";
import { z } from "zod";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Fields, field, flag, idOf, objectType, plain, text, time } from "@/lib/api/graphql/define/fields";
import { enumOf, optional } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import { ownTokensField } from "@/lib/api/graphql/tokens/token-type";
import type { User } from "@/lib/db/schema/directory";
import { ISSUE_SORTS, type Preferences } from "@/lib/db/schema/sample-preferences";
import type { Profile } from "@/lib/directory/profiles";
import { requireAny } from "@/lib/sample/params";
import { profileJson } from "@/lib/sample/people/json";
import { getPreferences, updatePreferences } from "@/lib/sample/people/preferences";

const readUser = granularScope({ permissions: ["read_user"], ...AT.user });

export const issueSortEnum = enumOf("IssueSort", ISSUE_SORTS);

const profileFields: Fields<Profile> = {
  id: idOf("User"),
  username: text((user) => user.username),
  name: text((user) => user.name),
  state: plain<string>(enumOf("UserState", ["active", "blocked"], String))((user) =>
    user.blocked ? "blocked" : "active",
  ),
  webUrl: text((user, { origin }) => profileJson(user, origin).web_url),
};

export const userType = objectType<Profile>({
  name: "UserCore",
  description: "Read an author's, an owner's or a member's profile",
  directive: readUser,
  fields: () => profileFields,
});

const preferencesType = objectType<Preferences>({
  name: "UserPreferences",
  description: "Read your preferences",
  directive: granularScope({ permissions: ["read_preference"], ...AT.user }),
  fields: () => ({
    issuesSort: plain<string>(issueSortEnum)((saved) => saved.issuesSort),
    useWorkItemsView: flag((saved) => saved.useWorkItemsView),
  }),
});

const currentUserType = objectType<User>({
  name: "CurrentUser",
  description: "Read your own account",
  directive: readUser,
  fields: () => ({
    ...profileFields,
    email: text((user) => user.email),
    admin: flag((user) => user.admin),
    createdAt: time((user) => user.createdAt),
    userPreferences: field(preferencesType, {
      queries: true,
      resolve: (user, _, { db }) => getPreferences(db, user.id),
    }),
    personalAccessTokens: ownTokensField,
  }),
});

export const peopleQueries: Fields<unknown> = {
  currentUser: field(currentUserType, { description: "Show your own account", resolve: (_, __, { user }) => user }),
};

export const peopleMutations: Fields<unknown> = {
  userPreferencesUpdate: mutation({
    name: "UserPreferencesUpdate",
    description: "Update your preferences",
    directive: granularScope({ permissions: ["update_preference"], ...AT.user }),
    input: {
      issuesSort: optional(issueSortEnum, z.enum(ISSUE_SORTS).nullable()),
      useWorkItemsView: optional(GraphQLBoolean, z.boolean().nullable()),
    },
    payload: { userPreferences: preferencesType },
    async run(changes, { db, user }) {
      requireAny(changes, "issuesSort", "useWorkItemsView");
      return { userPreferences: await updatePreferences(db, user.id, changes) };
    },
  }),
};
