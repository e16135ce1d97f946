import { z } from "zod";
import { forPages, signedIn } from "@/lib/api/pages/page-route";
import { withCookies } from "@/lib/api/pages/sign-in";
import { type Route, route } from "@/lib/api/route";
import { changePassword } from "@/lib/directory/change-password";
import { passwordSchema } from "@/lib/directory/directory-file";
import { accountOf } from "@/lib/directory/list-people";
import { holderOfLink, redeemPasswordLink } from "@/lib/directory/password-links";
import { type UserJson, userJson } from "./json";

/** Null when the link does not work. */
export type InvitationView = { readonly username: string; readonly hasPassword: boolean } | null;

const byLink = { skip: { callers: "anyone", because: "It checks the link's code itself." } } as const;

export const accountRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/account",
    summary: "Show your own account",
    authorization: signedIn,
    handle: async ({ db, user }): Promise<UserJson> => userJson(await accountOf(db, user.id)),
  }),
  route({
    ...forPages,
    method: "POST",
    path: "/account/password",
    summary: "Change your password",
    authorization: signedIn,
    params: z.strictObject({ current_password: z.string().min(1).max(1024), password: passwordSchema }),
    handle: async ({ db, services, user, params, actor }) => {
      const hash = await changePassword(db, user, { current: params.current_password, wanted: params.password }, actor);
      return withCookies(await services.sessions.start(user, hash));
    },
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/invitation",
    summary: "Check an invitation or reset link",
    authorization: byLink,
    params: z.object({ code: z.string().default("") }),
    handle: async ({ db, params, now }): Promise<InvitationView> => {
      const user = await holderOfLink(db, params.code, now);
      return user && { username: user.username, hasPassword: (await accountOf(db, user.id)).hasPassword };
    },
  }),
  route({
    ...forPages,
    method: "POST",
    path: "/invitation",
    summary: "Set a password with a link, and sign in",
    authorization: byLink,
    params: z.strictObject({ code: z.string(), password: passwordSchema }),
    handle: async ({ db, services, params, actor }) => {
      const { user, hash } = await redeemPasswordLink(db, params.code, params.password, actor);
      return withCookies(await services.sessions.start(user, hash));
    },
  }),
];
