import type { BetterAuthPlugin } from "better-auth";
import { createAuthEndpoint } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import { z } from "zod";
import { found } from "@/lib/errors/app-error";

/** Gives a session to a user whom our own code has identified. It checks nothing, and has no URL. */
export const startSessionPlugin = {
  id: "start-session",
  endpoints: {
    startSession: createAuthEndpoint.serverOnly(
      { method: "POST", body: z.object({ userId: z.string() }) },
      async (call) => {
        const { internalAdapter } = call.context;
        const user = found(await internalAdapter.findUserById(call.body.userId));
        const session = await internalAdapter.createSession(user.id);
        await setSessionCookie(call, { user, session });
        return { token: session.token };
      },
    ),
  },
} satisfies BetterAuthPlugin;
