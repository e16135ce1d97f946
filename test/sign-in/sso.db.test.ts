import { afterAll, afterEach, expect, test, vi } from "vitest";
import { cookieOf, directoryApp } from "@/test/directory/company";
import { ORIGIN } from "@/test/support/app";
import { dump } from "@/test/support/team";
import { startIdentityProvider } from "./identity-provider";

const verified = (email) => ({ email, email_verified: true });
const idp = await startIdentityProvider(ORIGIN, { "dev-1": verified("Dev@Example.com") });
afterAll(() => idp.close());
afterEach(() => Object.assign(idp, { tamper: null }));

const app = directoryApp(
  {
    users: [
      { username: "root", admin: true },
      { username: "dev", email: "dev@example.com" },
      { username: "desk", email: "desk@example.com" },
      { username: "gone", email: "gone@example.com", blocked: true },
    ],
    groups: [{ path: "acme" }],
  },
  { ...idp.env, SCOPEWRIGHT_LOG_LEVEL: "silent" },
);

/** Does what a browser does, up to the provider's redirect back. An empty subject declines. */
async function visitProvider(subject, next = "/places") {
  const start = await app.call(`GET /api/v1/sso/start?${new URLSearchParams({ next })}`);
  const jar = [];
  let url = new URL(start.headers.get("location"));
  while (url.origin === idp.issuer) {
    if (url.pathname.startsWith("/interaction/")) url.searchParams.set("subject", subject);
    const response = await fetch(url, { redirect: "manual", headers: { cookie: jar.join("; ") } });
    jar.unshift(...response.headers.getSetCookie().map((cookie) => cookie.split(";")[0]));
    url = new URL(response.headers.get("location"), url);
  }
  return { url, headers: cookieOf(start) };
}

/** Who is then signed in and where they land; or why not. */
async function comeBack({ url, headers }) {
  const reply = await app.call(`GET ${url.pathname}${url.search}`, { headers });
  const to = reply.headers.get("location");
  const cookie = reply.headers
    .getSetCookie()
    .map((each) => each.split(";")[0])
    .join("; ");
  const { username } = (await app.call("GET /api/v1/session", { headers: { cookie } })).body;
  return username ? `${username} at ${to}` : new URL(to, ORIGIN).searchParams.get("sso");
}
const signIn = async (...args) => comeBack(await visitProvider(...args));

test("a provider that is down, or calls itself something else, is not used", async () => {
  for (const reply of [() => ({ status: 503 }), ({ body }) => ({ body: { ...body, issuer: "https://id.invalid" } })]) {
    idp.tamper = (context) => Object.assign(context, reply(context));
    expect((await app.call("GET /api/v1/sso/start")).headers.get("location")).toMatch(/^\/sign-in\?sso=provider/);
  }
});

test("a verified address finds the user once, and then only the subject counts", async () => {
  expect(await signIn("dev-1")).toBe("dev at /places");
  Object.assign(idp.people, { "dev-1": verified("desk@example.com"), "dev-2": verified("dev@example.com") });
  expect([await signIn("dev-1"), await signIn("dev-2")]).toEqual(["dev at /places", "no_account"]);

  const { id } = await app.user("dev");
  await app.as("root")(`PATCH /admin/users/${id}`, { sso_bound: false });
  expect(await signIn("dev-2")).toBe("dev at /places");
  expect((await app.auditOf("user", id)).slice(1)).toMatchObject([
    { action: "user.sso_bound", after: { issuer: idp.issuer, subject: "dev-1" } },
    { action: "user.sso_unbound" },
    { action: "user.sso_bound", after: { subject: "dev-2" } },
  ]);
});

test("nobody is signed up, and nobody signs in on a doubtful address", async () => {
  const bot = await app.issue({ botOf: "acme" }, "api");
  await app.db.execute(`update users set email = 'bot@example.com' where id = ${bot.userId}`);
  const before = await dump(app.db);
  for (const [claims, refusal] of [
    [verified("stranger@example.com"), "no_account"],
    [verified("gone@example.com"), "no_account"],
    [verified("bot@example.com"), "no_account"],
    [verified("root"), "no_account"],
    [verified((await app.user("root")).email), "no_account"],
    [verified("des\u212A@example.com"), "no_account"],
    [{ email: "desk@example.com", email_verified: "false" }, "unverified"],
    [{ email: "desk@example.com" }, "unverified"],
  ]) {
    idp.people.other = claims;
    expect(await signIn("other"), JSON.stringify(claims)).toBe(refusal);
  }
  expect(await signIn("")).toBe("denied");
  expect(await dump(app.db)).toEqual(before);
});

test("a code works once, and only in the browser that asked for it", async () => {
  const [mine, theirs] = [await visitProvider("dev-2"), await visitProvider("dev-2")];
  expect(await comeBack({ url: mine.url, headers: {} })).toBe("expired");
  expect(await comeBack({ url: theirs.url, headers: mine.headers })).toBe("expired");
  theirs.url.searchParams.set("state", mine.url.searchParams.get("state"));
  expect(await comeBack({ url: theirs.url, headers: mine.headers })).toBe("provider");
  expect([await comeBack(mine), await comeBack(mine)]).toEqual(["dev at /places", "provider"]);
});

test("an ID token that is altered, or from another sign-in, is refused", async () => {
  let earlier = "";
  const changeIdToken = (change) => {
    idp.tamper = ({ path, body }) => path === "/token" && Object.assign(body, { id_token: change(body.id_token) });
  };
  changeIdToken((token) => {
    earlier = token;
    const [header, payload, signature] = token.split(".");
    const claims = { ...JSON.parse(Buffer.from(payload, "base64url")), ...verified("dev@example.com") };
    return [header, Buffer.from(JSON.stringify(claims)).toString("base64url"), signature].join(".");
  });
  expect(await signIn("dev-2")).toBe("provider");
  changeIdToken(() => earlier);
  expect(await signIn("dev-2")).toBe("provider");
});

test.each([
  "https://elsewhere.invalid/",
  "//elsewhere.invalid",
  "/\\elsewhere.invalid",
  "/\t/elsewhere.invalid",
  "/.//elsewhere.invalid",
  "/%2e/\\elsewhere.invalid",
  "/api/v1/sso/start",
])("next=%s does not lead away", async (next) => {
  expect(await signIn("dev-2", next)).toBe("dev at /tokens");
});

test("an encoded slash stays encoded through the flow's cookie", async () => {
  expect(await signIn("dev-2", "/%2F%5Celsewhere.invalid")).toBe("dev at /%2F%5Celsewhere.invalid");
});

test("a block that comes just before the session is made leaves none", async () => {
  const { sessions } = app.services;
  const { start } = sessions;
  vi.spyOn(sessions, "start").mockImplementationOnce(async (...args) => {
    await app.import({ users: [{ username: "dev", blocked: true }] });
    return start(...args);
  });
  const outcome = await signIn("dev-2");
  await app.import({ users: [{ username: "dev", blocked: false }] });
  expect(outcome).toBe("no_account");
});

test("a bound user who is blocked stays out, and better-auth's own routes are not served", async () => {
  await app.import({ users: [{ username: "dev", blocked: true }] });
  expect(await signIn("dev-2")).toBe("no_account");
  for (const path of ["sign-up/email", "sign-in/social", "start-session"])
    expect((await app.call(`POST /api/auth/${path}`, { body: {} })).status).toBe(404);
});
