import { setTimeout } from "node:timers/promises";
import { eq, sql } from "drizzle-orm";
import { pino } from "pino";
import { describe, expect, onTestFinished, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { sessions } from "@/lib/db/schema/sign-in";
import { setPassword } from "@/lib/directory/passwords";
import { saveUser } from "@/lib/directory/save-users";
import { openSessions } from "@/lib/directory/sessions";
import { ORIGIN } from "@/test/support/app";
import { dump, PASSWORD, sharedApp } from "@/test/support/team";

const LONG_NAME = "n".repeat(100);
const app = sharedApp({
  directory: {
    users: [
      { username: "dev", email: "dev@example.com", password: PASSWORD },
      ...["leaver", "mover", "target", "rushed", LONG_NAME].map((username) => ({ username, password: PASSWORD })),
      { username: "passwordless" },
    ],
  },
});
const SESSION = "/api/v1/session";
const FOREIGN = "https://other.example";
const attempt = (login, password, options) => app.call(`POST ${SESSION}`, { body: { login, password }, ...options });
const whoIs = async (headers, api) => (await app.call(`GET ${SESSION}`, { headers, api })).body.username;

test.each([
  [" DEV ", "dev"],
  ["Dev@Example.com", "dev"],
  [LONG_NAME, LONG_NAME],
])("signs in as %j", async (login, username) => {
  expect(await whoIs(await app.signIn(login, PASSWORD))).toBe(username);
});

test("the cookie is hidden from scripts and other sites, and is Secure under an https address", async () => {
  const cookie = async (api) => (await attempt("dev", PASSWORD, { api })).headers.getSetCookie()[0].split("; ");
  expect(await cookie()).toEqual(expect.arrayContaining(["HttpOnly", "SameSite=Lax", "Max-Age=604800"]));
  const secure = await openSessions(app.db, { publicUrl: "https://tokens.example.com" });
  expect(await cookie(createApi({ ...app.services, sessions: secure }))).toContain("Secure");
});

test("a session survives a restart, but not a change of the session secret", async () => {
  const headers = await app.signIn("dev", PASSWORD);
  const restart = async (options) => createApi({ ...app.services, sessions: await openSessions(app.db, options) });
  expect(await whoIs(headers, await restart({}))).toBe("dev");
  expect(await whoIs(headers, await restart({ secret: "s".repeat(32) }))).toBeUndefined();
});

test("a wrong password, an unknown name and a user with no password get the same refusal", async () => {
  const wrong = await attempt("dev", "not-the-password");
  expect([wrong.status, wrong.headers.getSetCookie()]).toEqual([401, []]);
  for (const [login, password] of [
    ["nobody", PASSWORD],
    ["passwordless", PASSWORD],
    ["dev", "p".repeat(1000)],
  ]) {
    expect(await attempt(login, password)).toMatchObject({ status: 401, body: wrong.body });
  }
});

test("a password is in no table, even one typed as the name", async () => {
  await attempt(PASSWORD, PASSWORD);
  expect(JSON.stringify(await dump(app.db))).not.toContain(PASSWORD);
});

test("signing out ends the session on the server, and so does its expiry", async () => {
  const [first, second] = [await app.signIn("dev", PASSWORD), await app.signIn("dev", PASSWORD)];
  expect((await app.call(`DELETE ${SESSION}`, { headers: first })).status).toBe(204);
  expect([await whoIs(first), await whoIs(second)]).toEqual([undefined, "dev"]);
  await app.db.update(sessions).set({ expiresAt: new Date(0) });
  expect(await whoIs(second)).toBeUndefined();
});

test("signing out does not report success while the session lives on", async () => {
  const headers = await app.signIn("dev", PASSWORD);
  await app.db.execute(sql`create table holder (session_id integer references sessions)`);
  onTestFinished(() => app.db.execute(sql`drop table holder`));
  await app.db.execute(sql`insert into holder select id from sessions`);
  const api = createApi({ ...app.services, log: pino({ level: "silent" }) });
  expect((await app.call(`DELETE ${SESSION}`, { headers, api })).status).toBe(503);
});

test("a blocked user cannot sign in, and their session stays ended when the block is lifted", async () => {
  const headers = await app.signIn("leaver", PASSWORD);
  await app.import({ users: [{ username: "leaver", blocked: true }] });
  expect((await attempt("leaver", PASSWORD)).status).toBe(401);
  await app.import({ users: [{ username: "leaver", blocked: false }] });
  expect(await whoIs(headers)).toBeUndefined();
});

test("a new password ends the user's sessions, and the same one does not", async () => {
  const headers = await app.signIn("mover", PASSWORD);
  await app.import({ users: [{ username: "mover", password: PASSWORD }] });
  expect(await whoIs(headers)).toBe("mover");
  await app.import({ users: [{ username: "mover", password: "another-passphrase" }] });
  expect(await whoIs(headers)).toBeUndefined();
  expect((await attempt("mover", PASSWORD)).status).toBe(401);
});

test.each([
  ["a new password", "reset", (tx, user) => setPassword(tx, user.id, "another-passphrase")],
  ["a block", "barred", (tx, user) => saveUser(tx, user, { blocked: true })],
])("a sign-in under way does not outlive %s", async (_, username, change) => {
  await app.import({ users: [{ username, password: PASSWORD }] });
  const user = await app.user(username);
  const { reply } = await app.db.transaction(async (tx) => {
    await change(tx, user);
    // Until the commit, the sign-in sees the account as it was.
    const reply = attempt(username, PASSWORD);
    await Promise.race([reply, setTimeout(1000)]);
    return { reply };
  });
  const { status, body, headers } = await reply;
  expect([status, body, headers.getSetCookie()]).toEqual([401, (await attempt("stranger", PASSWORD)).body, []]);
  expect(await app.db.select().from(sessions).where(eq(sessions.userId, user.id))).toEqual([]);
});

test("a session never makes up for a token, and a token is no session", async () => {
  const headers = await app.signIn("dev", PASSWORD);
  const narrow = await app.token("dev", [{ access: "all_memberships", permissions: ["read_job"] }]);
  const reasonWith = async (secret) =>
    (await app.call("GET /personal_access_tokens", { headers: { ...headers, "PRIVATE-TOKEN": secret } })).body.reason;
  expect(await reasonWith(narrow)).toBe("outside_boundary");
  expect(await reasonWith("")).toBe("malformed_token");
  expect((await app.call(`GET ${SESSION}`, { token: await app.token("dev", "api") })).status).toBe(401);
});

test.each(["/api/auth/sign-up/email", "/api/auth/sign-in/email"])("there is no %s", async (path) => {
  const body = { name: "New", email: "dev@example.com", password: PASSWORD };
  expect((await app.call(`POST ${path}`, { body })).status).toBe(404);
});

describe("a change from another site", () => {
  const body = { name: "ci", granular_scopes: [{ access: "all_memberships", permissions: ["read_job"] }] };
  const create = (options) => app.call("POST /user/personal_access_tokens", { body, ...options });

  test("is refused with a session", async () => {
    const { Cookie } = await app.signIn("dev", PASSWORD);
    for (const Origin of [undefined, "null", FOREIGN, `${ORIGIN}.other.example`, `${ORIGIN}:8080`]) {
      const reply = await create({ headers: Origin ? { Cookie, Origin } : { Cookie } });
      expect([reply.status, reply.body.reason], Origin).toEqual([403, "cross_origin"]);
    }
    expect((await create({ headers: { Cookie, Origin: ORIGIN } })).status).toBe(201);
  });

  test("cannot sign the browser in, even by adding a valid token to its form", async () => {
    for (const extra of [{}, { private_token: await app.token("dev", "api") }]) {
      const form = new URLSearchParams({ login: "dev", password: PASSWORD, ...extra });
      const reply = await app.call(`POST ${SESSION}`, { body: form, headers: { Origin: FOREIGN } });
      expect([reply.status, reply.body.reason]).toEqual([403, "cross_origin"]);
    }
  });

  test("is told apart from the public URL, which a proxy hides", async () => {
    const headers = { ...(await app.signIn("dev", PASSWORD)), Origin: "https://scopewright.test" };
    const api = createApi({ ...app.services, settings: { ...app.settings, publicUrl: headers.Origin } });
    expect((await create({ headers })).body.reason).toBe("cross_origin");
    expect((await create({ headers, api })).status).toBe(201);
  });

  test("is fine with a token, which no browser adds by itself", async () => {
    expect((await create({ token: await app.token("dev", "api"), headers: { Origin: FOREIGN } })).status).toBe(201);
  });
});

describe("the throttle", () => {
  const from = { address: "192.0.2.1" };

  test("stops even the right password after five failures, from that address, for 15 minutes", async () => {
    for (const login of ["target", "TARGET", " target", "Target", "target"]) {
      expect((await attempt(login, "not-the-password", from)).status).toBe(401);
    }
    const { status, headers } = await attempt("target", PASSWORD, {
      ...from,
      headers: { "X-Forwarded-For": "192.0.2.9" },
    });
    expect([status, headers.get("retry-after")]).toEqual([429, "900"]);
    expect((await attempt("target", PASSWORD, { address: "192.0.2.2" })).status).toBe(204);
    app.clock.now = new Date(app.clock.now.getTime() + 900_000);
    expect((await attempt("target", PASSWORD, from)).status).toBe(204);
  });

  test("does not tell whose an email address is", async () => {
    await app.import({ users: [{ username: "sam", email: "sam@example.com", password: PASSWORD }] });
    const statusOf = async (login) => (await attempt(login, "not-the-password", { address: "192.0.2.3" })).status;
    for (let i = 0; i < 5; i++) await statusOf("sam");
    expect([await statusOf("sam"), await statusOf("sam@example.com"), await statusOf("sam@example.org")]).toEqual([
      429, 401, 401,
    ]);
  });

  test("checks only five of twenty guesses sent at once", async () => {
    const replies = await Promise.all(
      Array.from({ length: 20 }, (_, i) => attempt("rushed", `guess-number-${i}`, from)),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([...Array(5).fill(401), ...Array(15).fill(429)]);
  });
});
