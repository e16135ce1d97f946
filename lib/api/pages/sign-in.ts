import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { displayNameSchema, emailSchema, passwordSchema, usernameSchema } from "@/lib/directory/directory-file";
import { completeSetup, type SetupState, setupState } from "@/lib/directory/setup";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import { forPages, signedIn } from "./page-route";

export interface SessionView {
  readonly username: string;
  readonly name: string;
  readonly admin: boolean;
}

export interface SetupView {
  readonly state: SetupState;
  readonly offersSamples: boolean;
  /** The identity provider's name; null without single sign-on. */
  readonly sso: string | null;
}

const beforeSignIn = { skip: { callers: "anyone", because: "It checks a password or a set-up code itself." } } as const;

export const withCookies = (cookies: readonly string[]): Response =>
  new Response(null, { status: 204, headers: cookies.map((cookie): [string, string] => ["Set-Cookie", cookie]) });

export const signInRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/session",
    summary: "Show who is signed in",
    authorization: signedIn,
    handle: ({ user: { username, name, admin } }): SessionView => ({ username, name, admin }),
  }),
  route({
    ...forPages,
    method: "POST",
    path: "/session",
    summary: "Sign in",
    authorization: beforeSignIn,
    params: z.object({ login: z.string().min(1).max(255), password: z.string().min(1).max(1024) }),
    handle: async ({ services, params, actor, now }) =>
      withCookies(await services.sessions.signIn({ ...params, address: actor.address, now })),
  }),
  route({
    ...forPages,
    method: "DELETE",
    path: "/session",
    summary: "Sign out",
    authorization: signedIn,
    handle: async ({ services, headers }) => withCookies(await services.sessions.signOut(headers)),
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/setup",
    summary: "Check a set-up link",
    authorization: beforeSignIn,
    params: z.object({ code: z.string().default("") }),
    handle: async ({ db, services, params, now }): Promise<SetupView> => ({
      state: await setupState(db, params.code, now),
      offersSamples: services.addSamples !== undefined,
      sso: services.sessions.oidc?.name ?? null,
    }),
  }),
  route({
    ...forPages,
    method: "POST",
    path: "/setup",
    summary: "Make the first admin",
    authorization: beforeSignIn,
    params: z.strictObject({
      code: z.string(),
      username: usernameSchema,
      name: blankAsAbsent(displayNameSchema),
      email: emailSchema,
      password: passwordSchema,
      samples: blankAsAbsent(boolean),
    }),
    handle: async ({ db, catalog, services, actor, now, params: { code, samples, ...admin } }) => {
      const addSamples = samples ? services.addSamples : undefined;
      await completeSetup(
        db,
        catalog,
        { code, admin, populate: addSamples && ((tx, user) => addSamples(tx, user, actor)) },
        actor,
      );
      return withCookies(
        await services.sessions.signIn({
          login: admin.username,
          password: admin.password,
          address: actor.address,
          now,
        }),
      );
    },
  }),
];
