import { describe, expect, test } from "vitest";
import { historyOfOne } from "@/test/support/team";
import { API, app, eventsOf, inBrowser, may, on, outcome, setSwitches, TOKENS, urlOf, works } from "./company";

const SETTINGS = "/api/v1/admin/settings";
const dev = await app.user("dev");
const as = (token, Sudo) => ({ token, headers: { Sudo } });

describe("sudo", () => {
  test("acts as the user named by header or parameter, id or name, with that user's role", async () => {
    const token = await app.token("root", "api,sudo");
    for (const [query, headers] of [["", { Sudo: "DEV" }], ["", { Sudo: String(dev.id) }], ["?sudo=dev"]])
      expect((await app.call(`GET /user${query}`, { token, headers })).body.username).toBe("dev");
    expect(await may(token, "erase_job", API, as(token, "dev"))).toBe("role_too_low");
    expect(await may(token, "read_job", "vault/keys", as(token, "dev"))).toBe("not_found");
    expect(outcome(await app.call(`GET ${SETTINGS}`, as(token, "dev")))).toBe("403 role_too_low");
  });

  test("keeps the token's own scopes", async () => {
    const token = await app.token("root", "read_api,sudo");
    expect(await may(token, "retry_job", API, as(token, "dev"))).toBe("missing_permission");
  });

  test("is audited as the admin", async () => {
    const admin = await app.issue("root", "api,sudo");
    const { body } = await app.call(`POST /user${TOKENS}`, {
      ...as(admin.secret, "dev"),
      body: { name: "n", scopes: ["k8s_proxy"] },
    });
    expect(body.user_id).toBe(dev.id);
    expect(await eventsOf(body.id)).toMatchObject([{ actorUserId: admin.userId, actorTokenId: admin.id }]);
  });

  test.each([
    ["a user", "dev", "api", "eve", { status: 403, body: { message: "403 Forbidden - Must be admin to use sudo" } }],
    ["an admin without the scope", "root", "api", "dev", { status: 403, body: { scope: "sudo" } }],
    ["a fine-grained token", "root", [on("user", "read_user")], "dev", { status: 403, body: { scope: "sudo" } }],
    ["an unknown name", "root", "api,sudo", "nobody", { status: 404 }],
    ["an empty name", "root", "api,sudo", "", { status: 404 }],
  ])("is refused for %s", async (_title, owner, grant, name, expected) => {
    expect(await app.call("GET /user", as(await app.token(owner, grant), name))).toMatchObject(expected);
  });

  test("is refused in a browser, as a blocked user, and once the admin is demoted", async () => {
    expect((await app.call("GET /user?sudo=dev", inBrowser)).status).toBe(403);
    await app.import({
      users: [
        { username: "ex", admin: true },
        { username: "gone", blocked: true },
      ],
    });
    const token = await app.token("ex", "api,sudo");
    expect(outcome(await app.call("GET /user", as(token, "gone")))).toBe("401 owner_blocked");
    await app.import({ users: [{ username: "ex", admin: false }] });
    expect(outcome(await app.call("GET /user", as(token, "dev")))).toBe("403 role_too_low");
  });
});

test.each(["sudo", "admin_mode"])("not even an admin can give %s to someone who is none", async (scope) => {
  const reply = await app.call(`POST /users/${dev.id}${TOKENS}`, {
    ...inBrowser,
    body: { name: "n", scopes: [scope] },
  });
  expect([reply.status, reply.body.message]).toEqual([422, `scopes has ${scope}, which is for admins only`]);
});

describe("Admin Mode", () => {
  const fineGrained = [on("all_memberships", "read_job"), on("instance", "read_application_setting")];

  test.each([
    ["api", "api", ["403 role_too_low", "404 not_found"]],
    ["a fine-grained token", fineGrained, ["403 role_too_low", "404 not_found"]],
    ["api and admin_mode", "api,admin_mode", [200, 200]],
  ])("with %s", async (_title, grant, expected) => {
    const token = await app.token("root", grant);
    const powers = async () => [
      outcome(await app.call(`GET ${SETTINGS}`, { token })),
      outcome(await app.call(`GET ${urlOf("vault/keys")}/jobs`, { token })),
    ];
    expect(await powers()).toEqual([200, 200]);
    await setSwitches({ admin_mode: true });
    expect(await powers()).toEqual(expected);
  });

  test("takes sudo and other people's tokens away too, and leaves the browser alone", async () => {
    const [token, unlocked] = [await app.token("root", "api,sudo"), await app.token("root", "api,sudo,admin_mode")];
    const theirs = await app.issue("dev", "api");
    await setSwitches({ admin_mode: true });
    expect(outcome(await app.call("GET /user", as(token, "dev")))).toBe("403 role_too_low");
    expect(outcome(await app.call("GET /user", as(unlocked, "dev")))).toBe(200);
    expect(outcome(await app.call(`GET ${TOKENS}/${theirs.id}`, { token }))).toBe("401 not_owner");
    expect(outcome(await app.call(`GET ${TOKENS}/${theirs.id}`, inBrowser))).toBe(200);
  });
});

describe("the switch for fine-grained tokens", () => {
  const grant = [on(API, "read_job")];

  test.each([
    [{ fine_grained_tokens: "on" }, true],
    [{ fine_grained_tokens: "off", fine_grained_users: ["dev"] }, false],
    [{ fine_grained_tokens: "chosen", fine_grained_users: ["@Dev"] }, true],
    [{ fine_grained_tokens: "chosen", fine_grained_users: ["eve"] }, false],
  ])("%j lets dev use and make them: %s", async (settings, allowed) => {
    const [fine, legacy] = [await app.token("dev", grant), await app.token("dev", "api")];
    await setSwitches(settings);
    const made = await app.call(`POST /user${TOKENS}`, { token: legacy, body: { name: "n", granular_scopes: grant } });
    const read = await app.call(`GET ${urlOf(API)}/jobs`, { token: fine });
    expect([outcome(made), outcome(read)]).toEqual(allowed ? [201, 200] : Array(2).fill("403 feature_disabled"));
    expect(await works(legacy)).toBe(200);
  });

  test("a bot is nobody's chosen user", async () => {
    const token = await app.token({ botOf: API }, grant);
    await setSwitches({ fine_grained_tokens: "chosen", fine_grained_users: ["root", "owner"] });
    expect(await works(token)).toBe("403 feature_disabled");
  });
});

describe("the settings", () => {
  test("change only what is sent, and are audited", async () => {
    await setSwitches({ features: { ai: false }, fine_grained_users: ["dev"] });
    const expected = {
      fine_grained_tokens: "on",
      fine_grained_users: ["dev"],
      admin_mode: true,
      external_authorization: false,
      features: { ai: false, container_registry: true, dependency_proxy: true, package_registry: true },
    };
    expect(await setSwitches({ admin_mode: true })).toEqual(expected);
    expect((await app.call(`GET ${SETTINGS}`, inBrowser)).body).toEqual(expected);
    expect((await historyOfOne(app.db, "instance", 0))[0]).toMatchObject({
      actorUsername: "root",
      event: { action: "instance.updated", before: { adminMode: false }, after: { adminMode: true } },
    });
  });

  test.each([
    [{ adminmode: true }, 400],
    [{ admin_mode: null }, 400],
    [{ fine_grained_tokens: "some" }, 400],
    [{ admin_mode: true, features: { registry: false } }, 422],
    [{ admin_mode: true, fine_grained_users: ["nobody"] }, 422],
  ])("refuse %j, and save nothing", async (body, status) => {
    expect((await app.call(`PUT ${SETTINGS}`, { body, ...inBrowser })).status).toBe(status);
    expect((await app.call(`GET ${SETTINGS}`, inBrowser)).body.admin_mode).toBe(false);
  });
});
