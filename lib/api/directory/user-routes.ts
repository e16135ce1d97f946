import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { displayNameSchema, emailSchema, usernameSchema } from "@/lib/directory/directory-file";
import { accountOf, listPeople, PEOPLE_FILTERS } from "@/lib/directory/list-people";
import { createUser, updateUser } from "@/lib/directory/manage-users";
import { issuePasswordLink } from "@/lib/directory/password-links";
import { unbindSso } from "@/lib/directory/save-users";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import { recordAudit } from "@/lib/governance/audit";
import { linkJson, linkSchema, userJson, userSchema } from "./json";
import { refuseToTokens, underLock } from "./locked-change";
import { oneUser, search } from "./params";

const base = "/api/v1";
const profile = {
  name: blankAsAbsent(displayNameSchema),
  email: blankAsAbsent(emailSchema),
  admin: boolean.optional(),
};
const SET_ADDRESS = "set an email address, by which single sign-on gives the whole account";

export const userRoutes: Route[] = [
  route({
    base,
    method: "GET",
    path: "/admin/users",
    summary: "List people, with their ways of signing in",
    authorization: { permissions: ["read_user_account"], boundaryType: "instance" },
    params: paging.extend({ search, only: blankAsAbsent(z.enum(PEOPLE_FILTERS)) }),
    returns: z.array(userSchema),
    handle: async ({ db, params }) => (await listPeople(db, params)).map(userJson),
  }),
  route({
    base,
    method: "POST",
    path: "/admin/users",
    summary: "Add a user",
    authorization: { permissions: ["create_user"], boundaryType: "instance" },
    params: z.strictObject({ username: usernameSchema, ...profile }),
    returns: userSchema.extend({
      invitation: linkSchema.nullable().describe("Null unless an admin asks in the browser."),
    }),
    example: { username: "deployer" },
    handle: (context) => {
      const { db, caller, params, actor, origin } = context;
      if (params.admin) refuseToTokens(context, "make an admin", "admin");
      if (params.email) refuseToTokens(context, SET_ADDRESS, "email");
      return db.transaction(async (tx) => {
        const { id } = await createUser(tx, params, actor);
        const link = caller.kind === "session" ? await issuePasswordLink(tx, id, actor) : null;
        return { ...userJson(await accountOf(tx, id)), invitation: link && linkJson(link, origin) };
      });
    },
  }),
  route({
    base,
    method: "PATCH",
    path: "/admin/users/:id",
    summary: "Edit, promote or demote a user",
    authorization: { permissions: ["update_user"], boundaryType: "instance" },
    params: oneUser.extend({
      ...profile,
      sso_bound: boolean.pipe(z.literal(false, "can only be false")).optional(),
    }),
    returns: userSchema,
    example: { name: "Deployer" },
    handle: (context) => {
      const { id, sso_bound, ...changes } = context.params;
      if (changes.admin) refuseToTokens(context, "make an admin", "admin");
      if (changes.email) refuseToTokens(context, SET_ADDRESS, "email");
      if (sso_bound === false) refuseToTokens(context, "free an account for another identity", "sso_bound");
      return underLock(context.db, false, async (tx) => {
        await updateUser(tx, id, changes, context.actor);
        if (sso_bound === false) await recordAudit(tx, context.actor, await unbindSso(tx, id));
        return userJson(await accountOf(tx, id));
      });
    },
  }),
  route({
    base,
    internal: true,
    method: "POST",
    path: "/admin/users/:id/password_link",
    summary: "Make a link that sets a user's password",
    authorization: {
      skip: {
        callers: "session",
        because: "The link gives a whole account, so no token may ask. It needs update_user.",
      },
    },
    params: oneUser,
    returns: linkSchema,
    handle: async ({ db, require, params, actor, origin }) => {
      require(["update_user"], { type: "instance" });
      return linkJson(await issuePasswordLink(db, params.id, actor), origin);
    },
  }),
];
