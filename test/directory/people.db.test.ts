import { describe, expect, test, vi } from "vitest";
import { recoverAdmin } from "@/lib/directory/recover-admin";
import { countAttempt } from "@/lib/directory/sign-in-throttle";
import { commandLineActor } from "@/lib/governance/audit";
import { dump, PASSWORD } from "@/test/support/team";
import { cookieOf, directoryApp, sessionOf, verdict } from "./company";

const app = directoryApp({
  users: [
    { username: "root", admin: true },
    { username: "owner" },
    { username: "dev", email: "dev@example.com" },
    { username: "ops" },
  ],
  groups: [{ path: "acme", members: { owner: "owner", dev: "developer" } }],
  projects: [{ path: "acme/api" }],
});

const HOUR = 3_600_000;
const ADDRESS = "203.0.113.7";
const root = (...args) => app.as("root")(...args);
const userPath = async (username) => `/admin/users/${(await app.user(username)).id}`;
const codeOf = (url) => url.split("code=")[1];
const linkFor = async (username, by = "root") =>
  codeOf((await app.as(by)(`POST ${await userPath(username)}/password_link`)).body.url);
const opens = async (code) => (await app.call(`GET /api/v1/invitation?code=${code}`)).body?.username ?? null;
const redeem = (code, password = PASSWORD) => app.call("POST /api/v1/invitation", { body: { code, password } });
const whoIs = async (headers) => (await app.call("GET /api/v1/session", { headers })).body.username ?? null;
const pass = (ms) => Object.assign(app.clock, { now: new Date(app.clock.now.getTime() + ms) });
const failSignIns = async (username, times) => {
  const account = (await app.user(username)).email;
  for (let i = 0; i < times; i++) await countAttempt(app.db, { account, address: ADDRESS }, app.clock.now);
};

describe("links", () => {
  test("an invitation is stored nowhere, survives a bad password, and signs one holder in", async () => {
    const { body } = await root("POST /admin/users", { username: "guest", email: "Guest@Example.com" });
    expect(body).toMatchObject({
      email: "guest@example.com",
      has_password: false,
      invitation: { expires_at: "2030-06-22T12:00:00.000Z" },
    });
    const code = codeOf(body.invitation.url);
    expect(JSON.stringify(await dump(app.db))).not.toContain(code);
    expect((await redeem(code, "short")).body.field).toBe("password");

    const replies = await Promise.all([redeem(code), redeem(code)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([204, 403]);
    expect(await whoIs(cookieOf(replies.find(({ status }) => status === 204)))).toBe("guest");
    expect((await app.auditOf("user", body.id)).map(({ action }) => action)).toEqual([
      "user.created",
      "user.password_link_issued",
      "user.password_set",
    ]);
  });

  test("a reset lasts 24 hours, and a newer link replaces it", async () => {
    const [older, code] = [await linkFor("guest"), await linkFor("guest")];
    pass(24 * HOUR - 1);
    expect([await opens(older), await opens(code)]).toEqual([null, "guest"]);
    pass(1);
    expect((await redeem(code)).status).toBe(403);
  });

  test.each([
    [
      "a block, even once lifted",
      async (path) => [await root(`POST ${path}/block`), await root(`POST ${path}/unblock`)],
    ],
    ["a new address", (path) => root(`PATCH ${path}`, { email: "ops@example.com" })],
    ["a promotion", (path) => root(`PATCH ${path}`, { admin: true })],
  ])("a link ends with %s", async (_, change) => {
    const code = await linkFor("ops");
    expect(await opens(code)).toBe("ops");
    await change(await userPath("ops"));
    expect(await opens(code)).toBeNull();
  });

  test("a demoted admin cannot come back through a link that they made", async () => {
    const code = await linkFor("root", "ops");
    await root(`PATCH ${await userPath("ops")}`, { admin: false });
    expect((await redeem(code)).status).toBe(403);
  });

  test.each([
    ["demoted", (path) => root(`PATCH ${path}`, { admin: false })],
    ["blocked", (path) => root(`POST ${path}/block`)],
    ["demoted-by-import", (_, username) => app.import({ users: [{ username, admin: false }] })],
    ["blocked-by-import", (_, username) => app.import({ users: [{ username, blocked: true }] })],
    [
      "demoted-in-sql",
      (_, username) => app.db.execute(`update users set admin = false where username = '${username}'`),
    ],
  ])("a link stays ended when its maker is %s and then restored", async (username, change) => {
    const setAdmin = (admin) => app.import({ users: [{ username, admin, blocked: false }] });
    await setAdmin(true);
    const [theirs, another] = [await linkFor("dev", username), await linkFor("owner")];
    await root(`PATCH ${await userPath(username)}`, { name: "Renamed", admin: true });
    const before = await opens(theirs);
    await change(await userPath(username), username);
    await setAdmin(true);
    const after = [await opens(theirs), await opens(another)];
    await setAdmin(false);
    expect([before, ...after]).toEqual(["dev", null, "owner"]);
  });

  test("a group owner gets none, and a bot has none", async () => {
    expect(verdict(await app.as("owner")(`POST ${await userPath("dev")}/password_link`))).toEqual([
      403,
      "role_too_low",
    ]);
    const { userId } = await app.issue({ botOf: "acme" }, "api");
    expect((await root(`POST /admin/users/${userId}/password_link`)).status).toBe(404);
    expect((await root("GET /admin/users?search=bot")).body).toEqual([]);
  });
});

describe("users", () => {
  test.each([
    [{ username: "DEV" }, "username"],
    [{ username: "acme" }, "username"],
    [{ username: "other", email: "DEV@example.com" }, "email"],
  ])("%j is taken", async (body, field) => {
    expect(await root("POST /admin/users", body)).toMatchObject({ status: 409, body: { field } });
  });

  test("a block first shows the tokens that stop, then stops them and the user's sessions", async () => {
    const { id, secret } = await app.issue("dev", "api", { name: "deploy" });
    const [path, session] = [await userPath("dev"), await sessionOf(app, "dev")];
    const preview = await root(`POST ${path}/block`, { dry_run: true });
    expect(preview.body).toEqual({ applied: false, total: 1, tokens: [{ id, name: "deploy" }] });
    expect(await whoIs(session)).toBe("dev");
    await root(`POST ${path}/block`);
    expect(verdict(await app.by(secret)("GET /groups/acme"))).toEqual([401, "owner_blocked"]);

    expect(verdict(await app.by(await app.token("root", "api"))(`POST ${path}/unblock`))).toEqual([403, "escalation"]);
    await root(`POST ${path}/unblock`);
    expect([(await app.by(secret)("GET /groups/acme")).status, await whoIs(session)]).toEqual([200, null]);
  });

  test("a preview tells a secret in its overlap from its successor", async () => {
    await app.import({ users: [{ username: "rota" }] });
    const { id, secret } = await app.issue("rota", "api", { name: "deploy" });
    const rotated = await app.call("POST /api/v4/personal_access_tokens/self/rotate", {
      token: secret,
      body: { overlap_seconds: 600 },
    });
    expect((await root(`POST ${await userPath("rota")}/block`, { dry_run: true })).body.tokens).toEqual([
      { id, name: "deploy", retiring: true },
      { id: rotated.body.id, name: "deploy" },
    ]);
  });

  test("an admin's token gives nobody an account or an admin's powers", async () => {
    const [byToken, path] = [app.by(await app.token("root", "api")), await userPath("dev")];
    for (const [request, body] of [
      [`PATCH ${path}`, { admin: true }],
      [`PATCH ${path}`, { email: "mine@example.com" }],
      [`PATCH ${path}`, { sso_bound: false }],
      ["POST /admin/users", { username: "x", admin: true }],
      ["POST /admin/users", { username: "x", email: "mine@example.com" }],
    ])
      expect(verdict(await byToken(request, body)), JSON.stringify(body)).toEqual([403, "escalation"]);
    expect((await byToken("POST /admin/users", { username: "x" })).body).toMatchObject({
      username: "x",
      invitation: null,
    });
  });

  test("the last admin stays, even when two demote each other at once", async () => {
    const [rootPath, opsPath] = [await userPath("root"), await userPath("ops")];
    expect(verdict(await root(`POST ${rootPath}/block`))).toEqual([403, "wrong_state"]);
    expect(verdict(await root(`PATCH ${rootPath}`, { admin: false }))).toEqual([403, "wrong_state"]);
    await root(`PATCH ${opsPath}`, { admin: true });
    const replies = await Promise.all([
      root(`PATCH ${opsPath}`, { admin: false }),
      app.as("ops")(`PATCH ${rootPath}`, { admin: false }),
    ]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 403]);
    await app.import({
      users: [
        { username: "root", admin: true },
        { username: "ops", admin: false },
      ],
    });
  });

  test.each([
    ["recovery", (username) => recoverAdmin(app.db, username, {}, commandLineActor(app.clock.now))],
    ["link", async (username) => redeem(await linkFor(username))],
  ])("a %s lifts the throttle from both the username and the address", async (username, lift) => {
    const email = `${username}@example.com`;
    await app.import({ users: [{ username: username.toUpperCase(), email, password: PASSWORD }] });
    for (const account of [username, email])
      for (let i = 0; i < 5; i++) await countAttempt(app.db, { account, address: ADDRESS }, app.clock.now);
    await lift(username.toUpperCase());
    for (const login of [username, email]) {
      const body = { login, password: PASSWORD };
      expect((await app.call("POST /api/v1/session", { body, address: ADDRESS })).status).toBe(204);
    }
  });

  test("recovery makes a blocked, throttled user an admin who can try again", async () => {
    await failSignIns("guest", 5);
    await app.import({ users: [{ username: "guest", blocked: true }] });
    const recover = (login, options = {}) => recoverAdmin(app.db, login, options, commandLineActor(app.clock.now));
    const { user, link } = await recover("guest@example.com");
    expect(user).toMatchObject({ admin: true, blocked: false });
    expect(await whoIs(await app.signIn("guest", PASSWORD))).toBe("guest");
    expect(await opens(codeOf(link.path))).toBe("guest");
    await expect(recover("rescue")).rejects.toThrow("Add --create");
    expect((await recover("rescue", { create: true })).user.admin).toBe(true);
  });
});

describe("changing a password", () => {
  const change = (headers, current_password) =>
    app.call("POST /api/v1/account/password", { headers, body: { current_password, password: "another-passphrase" } });

  test("needs the old one, and is throttled with sign-in", async () => {
    const session = await sessionOf(app, "guest");
    await failSignIns("guest", 4);
    expect(await change(session, "a-wrong-guess")).toMatchObject({ status: 400, body: { field: "current_password" } });
    expect((await change(session, PASSWORD)).status).toBe(429);
    expect(verdict(await change(await sessionOf(app, "owner"), PASSWORD))).toEqual([403, "wrong_state"]);
  });

  test("ends the other sessions and any link, and keeps this browser signed in", async () => {
    pass(HOUR);
    const [here, there, code] = [await sessionOf(app, "guest"), await sessionOf(app, "guest"), await linkFor("guest")];
    const reply = await change(here, PASSWORD);
    expect([await whoIs(cookieOf(reply)), await whoIs(there), await opens(code)]).toEqual(["guest", null, null]);
    expect(await whoIs(await app.signIn("guest", "another-passphrase"))).toBe("guest");
    expect((await app.auditOf("user", (await app.user("guest")).id)).at(-1).action).toBe("user.password_changed");
  });
});

describe.each([
  ["a link", "linked", async (username) => redeem(await linkFor(username))],
  [
    "a change of password",
    "changed",
    async (username) =>
      app.call("POST /api/v1/account/password", {
        headers: await app.signIn(username, PASSWORD),
        body: { current_password: PASSWORD, password: "another-passphrase" },
      }),
  ],
])("the session that follows %s", (_, prefix, request) => {
  test.each([
    ["reset", { password: "the-admins-passphrase" }],
    ["block", { blocked: true }],
  ])("is refused after a %s in between", async (name, change) => {
    const username = `${prefix}-${name}`;
    await app.import({ users: [{ username, password: PASSWORD }] });
    const { sessions } = app.services;
    const { start } = sessions;
    const spy = vi.spyOn(sessions, "start").mockImplementation(async (user, ...rest) => {
      if (user.username === username) await app.import({ users: [{ username, ...change }] });
      return start(user, ...rest);
    });
    const reply = await request(username).finally(() => spy.mockRestore());
    expect([reply.status, reply.headers.getSetCookie()]).toEqual([401, []]);
  });
});
