import { z } from "zod";
import { logFault } from "@/lib/api/errors";
import { forPages } from "@/lib/api/pages/page-route";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { localPath } from "@/lib/directory/local-path";
import { type SsoRefusal, userOfIdentity } from "@/lib/directory/sso-user";
import { AppError, found } from "@/lib/errors/app-error";
import { beginFlow, endFlow, resumeFlow } from "./sso-cookie";

/** The sign-in page has the words for each, so nothing that a provider or a link says is shown. */
export type SsoFailure = SsoRefusal | "expired" | "denied" | "provider";

const beforeSignIn = {
  skip: { callers: "anyone", because: "The identity provider says who the visitor is." },
} as const;

function redirect(location: string, cookies: readonly string[]): Response {
  const headers = cookies.map((cookie): [string, string] => ["Set-Cookie", cookie]);
  return new Response(null, {
    status: 303,
    headers: [["Location", location], ["Referrer-Policy", "no-referrer"], ...headers],
  });
}

const failed = (failure: SsoFailure, next: string, cookies: readonly string[] = []): Response =>
  redirect(`/sign-in?${new URLSearchParams({ sso: failure, next })}`, cookies);

const logged =
  ({ services, trace }: RequestContext) =>
  (error: unknown): null => {
    logFault(error, services.log, "single sign-on", trace);
    return null;
  };

export const ssoRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/sso/start",
    summary: "Go to the identity provider",
    authorization: beforeSignIn,
    params: z.object({ next: z.string().default("") }),
    handle: async (context) => {
      const oidc = found(context.services.sessions.oidc);
      const next = localPath(context.params.next);
      const { flow, setCookie } = beginFlow(context.origin, next);
      const url = await oidc.authorizationUrl(flow).catch(logged(context));
      return url ? redirect(url, [setCookie]) : failed("provider", next);
    },
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/sso/callback",
    summary: "Come back from the identity provider, and sign in",
    authorization: beforeSignIn,
    params: z.object({ state: z.string().optional(), code: z.string().optional(), iss: z.string().optional() }),
    handle: async (context) => {
      const { db, services, origin, headers, actor, params } = context;
      const oidc = found(services.sessions.oidc);
      const resumed = resumeFlow(origin, headers);
      if (!resumed || params.state !== resumed.flow.state) return failed("expired", localPath(null));
      const { flow, next } = resumed;
      const spent = [endFlow(origin)];
      if (!params.code) return failed("denied", next, spent);

      const identity = await oidc.identify(flow, { code: params.code, iss: params.iss }).catch(logged(context));
      const user = identity ? await userOfIdentity(db, identity, actor) : "provider";
      if (typeof user === "string") return failed(user, next, spent);
      try {
        return redirect(next, [...(await services.sessions.start(user)), ...spent]);
      } catch (error) {
        if (error instanceof AppError && error.code === "unauthorized") return failed("no_account", next, spent);
        throw error;
      }
    },
  }),
];
