import { randomBytes } from "node:crypto";
import { betterAuth } from "better-auth";
import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { isAPIError } from "better-auth/api";
import { eq } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import { accounts, instanceValues, sessions, verifications } from "@/lib/db/schema/sign-in";
import { AppError, unavailable } from "@/lib/errors/app-error";
import { type OidcClient, type OidcSettings, oidcClient } from "./oidc-client";
import { passwordHashOf } from "./passwords";
import { countAttempt, forgiveAttempt } from "./sign-in-throttle";
import { startSessionPlugin } from "./start-session";
import { stillSignsIn } from "./still-signs-in";
import { findUserById, findUserByLogin, NO_EMAIL } from "./users";

const SESSION_SECONDS = 7 * 24 * 60 * 60;

export interface SignInRequest {
  readonly login: string;
  readonly password: string;
  readonly address: string | null;
  readonly now: Date;
}

export interface Sessions {
  /** Returns the `Set-Cookie` values. */
  signIn(request: SignInRequest): Promise<string[]>;
  /**
   * The same, for a user who has just proved who they are in another way. Refused if they have since been blocked, or
   * `passwordHash`, where the proof rests on one, is no longer theirs.
   */
  start(user: User, passwordHash?: string): Promise<string[]>;
  /** Absent while single sign-on is not set up. */
  readonly oidc?: OidcClient;
  signOut(headers: Headers): Promise<string[]>;
  userOf(headers: Headers): Promise<User | null>;
}

const noMatch = (cause?: unknown): AppError =>
  new AppError("unauthorized", "That username and password do not match an active account.", { cause });

/** Made on first use and kept in the database, so that sessions survive restarts and work on every node. */
async function storedSecret(db: Database): Promise<string> {
  const key = "session_secret";
  await db
    .insert(instanceValues)
    .values({ key, value: randomBytes(32).toString("hex") })
    .onConflictDoNothing();
  return onlyRow(await db.select().from(instanceValues).where(eq(instanceValues.key, key))).value;
}

/** better-auth's own routes are never mounted, so there is no sign-up and no way round the throttle. */
export async function openSessions(
  db: Database,
  options: { secret?: string; publicUrl?: string; oidc?: OidcSettings },
): Promise<Sessions> {
  const auth = betterAuth({
    database: drizzleAdapter(db, {
      provider: "pg",
      schema: { user: users, session: sessions, account: accounts, verification: verifications },
    }),
    secret: options.secret ?? (await storedSecret(db)),
    baseURL: options.publicUrl ?? "http://localhost",
    user: { additionalFields: { username: { type: "string", input: false } } },
    emailAndPassword: { enabled: true, disableSignUp: true },
    session: { expiresIn: SESSION_SECONDS, disableSessionRefresh: true },
    advanced: {
      cookiePrefix: "scopewright",
      useSecureCookies: options.publicUrl?.startsWith("https:") ?? false,
      database: { generateId: "serial" },
    },
    plugins: [startSessionPlugin],
    telemetry: { enabled: false },
    // It would log failed queries with their parameters, session tokens among them. Its errors still reach us.
    logger: { disabled: true },
  });

  async function withdraw(token: string): Promise<never> {
    await db.delete(sessions).where(eq(sessions.token, token));
    throw noMatch();
  }

  return {
    async signIn({ login, password, address, now }) {
      const user = await findUserByLogin(db, login);
      const attempt = { account: login.trim().toLowerCase(), address };
      await countAttempt(db, attempt, now);
      // An unknown name takes the same path, and the same time, as a wrong password.
      const email = user && !user.blocked ? user.email : `nobody${NO_EMAIL}`;
      const hash = await passwordHashOf(db, user?.id ?? 0);
      const { headers, response } = await auth.api
        .signInEmail({ body: { email, password }, returnHeaders: true })
        .catch((cause: unknown) => {
          if (!isAPIError(cause) || cause.statusCode >= 500) throw cause;
          throw noMatch(cause);
        });
      // The address may have passed to someone else since it was read.
      const proved = user && hash && String(response.user.id) === String(user.id);
      if (!proved || !(await stillSignsIn(db, user.id, hash))) return withdraw(response.token);
      await forgiveAttempt(db, attempt);
      return headers.getSetCookie();
    },

    async start(user, passwordHash) {
      const { headers, response } = await auth.api.startSession({
        body: { userId: String(user.id) },
        returnHeaders: true,
      });
      if (!(await stillSignsIn(db, user.id, passwordHash))) return withdraw(response.token);
      return headers.getSetCookie();
    },

    oidc: options.oidc && oidcClient(options.oidc),

    async signOut(headers) {
      const reply = await auth.api.signOut({ headers, returnHeaders: true });
      // better-auth reports success even when it could not delete the session.
      if (await auth.api.getSession({ headers })) throw unavailable("The session could not be ended.");
      return reply.headers.getSetCookie();
    },

    async userOf(headers) {
      if (!headers.has("cookie")) return null;
      const session = await auth.api.getSession({ headers });
      return session ? findUserById(db, session.user.id) : null;
    },
  };
}
