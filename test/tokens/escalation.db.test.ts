import { describe, expect, test } from "vitest";
import { API, app, edit, may, on, outcome, rotate, setSwitches, TOKENS, urlOf, WEB } from "./company";

const REFUSED = "403 escalation";
const personal = ["create", "update", "rotate"].map((action) => `${action}_personal_access_token`);
const resource = ["create", "update", "rotate"].map((action) => `${action}_resource_access_token`);
const GRANT = [on("user", ...personal), on(API, "read_job", ...resource)];
const LIMITS = { allowed_ips: ["203.0.113.0/24"], rate_limit_per_minute: 1000, expires_at: "2030-06-20" };
const INSIDE = { ...LIMITS, granular_scopes: [on(API, "read_job")] };

const parent = await app.issue("owner", GRANT, LIMITS);
const asParent = { token: parent.secret };
const create = (path, fields, as = asParent) => app.call(`POST ${path}`, { ...as, body: { name: "n", ...fields } });
const OWN = `/user${TOKENS}`;
const BOTS = `${urlOf(API)}/access_tokens`;

/** Each differs from a token inside the parent in one way. */
const STRONGER = [
  ["another permission", { granular_scopes: [on(API, "read_job", "run_job")] }],
  ["a legacy scope", { granular_scopes: undefined, scopes: ["k8s_proxy"] }],
  ["any address", { allowed_ips: [] }],
  ["more addresses", { allowed_ips: ["203.0.112.0/23"] }],
  ["another family of addresses", { allowed_ips: ["203.0.113.1", "::/0"] }],
  ["a higher rate", { rate_limit_per_minute: 1001 }],
  ["a later date", { expires_at: "2030-06-21" }],
];

describe.each([
  ["personal", OWN, "owner"],
  ["project", BOTS, { botOf: API }],
])("a %s token", (_type, route, owner) => {
  const sibling = (fields) => app.issue(owner, [], { ...INSIDE, ...fields });

  test("inside the parent can be created, widened, resumed and rotated, and inherits what it leaves open", async () => {
    const { body } = await create(route, { granular_scopes: [on(API, "create_resource_access_token")] });
    expect(body).toMatchObject(LIMITS);
    for (const changes of [{ granular_scopes: INSIDE.granular_scopes }, { paused: true }, { paused: false }])
      expect(outcome(await edit(body.id, changes, asParent))).toBe(200);
    expect((await rotate(body.id, asParent)).body).toMatchObject(LIMITS);
  });

  test.each(STRONGER)("with %s cannot be created", async (_title, fields) => {
    expect(outcome(await create(route, { ...INSIDE, ...fields }))).toBe(REFUSED);
  });

  test.each(STRONGER)("with %s can be paused, but not resumed", async (_title, fields) => {
    const { id } = await sibling(fields);
    expect(outcome(await edit(id, { paused: true }, asParent))).toBe(200);
    expect(outcome(await edit(id, { paused: false }, asParent))).toBe(REFUSED);
  });

  test.each(STRONGER)("with %s cannot be had by rotation", async (_title, fields) => {
    const { id } = await sibling(fields);
    expect(outcome(await rotate(id, asParent, { expires_at: fields.expires_at }))).toBe(REFUSED);
  });

  test.each([
    ...STRONGER.filter(([, fields]) => !fields.scopes && !fields.expires_at),
    ["no address limit", { allowed_ips: null }],
    ["no rate limit", { rate_limit_per_minute: null }],
  ])("cannot be edited to have %s", async (_title, changes) => {
    expect(outcome(await edit((await sibling()).id, changes, asParent))).toBe(REFUSED);
  });

  test("that has no limits cannot be given a permission of the parent's", async () => {
    const { id } = await sibling({ allowed_ips: [] });
    expect(outcome(await edit(id, { granular_scopes: [on(API, ...resource)] }, asParent))).toBe(REFUSED);
  });
});

test.each([
  [{ granular_scopes: [...GRANT, on(WEB, "read_job")] }],
  [{ allowed_ips: null }],
  [{ allowed_ips: "" }],
  [{ allowed_ips: ["0.0.0.0/0"] }],
  [{ rate_limit_per_minute: null }],
])("a token cannot give itself %j, by id or as self", async (changes) => {
  for (const id of [parent.id, "self"]) expect(outcome(await edit(id, changes, asParent))).toBe(REFUSED);
});

test("what a token has given up, neither it nor its child can give back", async () => {
  const { id, secret: token } = await app.issue("owner", GRANT);
  expect(outcome(await edit("self", { granular_scopes: [GRANT[0]] }, { token }))).toBe(200);
  const child = (await create(OWN, { granular_scopes: [GRANT[0]] }, { token })).body;
  for (const as of [{ token }, { token: child.token }])
    expect(outcome(await edit(id, { granular_scopes: GRANT }, as))).toBe(REFUSED);
});

test("all_memberships is within a parent on the bot's place, and only for a bot", async () => {
  const fields = { granular_scopes: [on("all_memberships", "read_job")] };
  expect(outcome(await create(OWN, fields))).toBe(REFUSED);
  const { token } = (await create(BOTS, fields)).body;
  expect([await may(token, "read_job", API), await may(token, "read_job", WEB)]).toEqual(["allowed", "not_found"]);
  const forGroup = await app.token("owner", [on(API, "read_job"), on("acme", ...resource)]);
  expect(outcome(await create(`${urlOf("acme")}/access_tokens`, fields, { token: forGroup }))).toBe(REFUSED);
});

test("a fine-grained token does not hand its user scope to a bot", async () => {
  const fields = { granular_scopes: [on("user", "rotate_personal_access_token")] };
  expect([outcome(await create(OWN, fields)), outcome(await create(BOTS, fields))]).toEqual([201, REFUSED]);
});

test("a bot creates and edits no token", async () => {
  const { id, secret: token } = await app.issue({ botOf: API, level: 50 }, "api", LIMITS);
  expect(outcome(await create(BOTS, INSIDE, { token }))).toBe(REFUSED);
  expect(outcome(await create(OWN, INSIDE, { token }))).toBe("403 role_too_low");
  expect(outcome(await edit(id, { allowed_ips: null }, { token }))).toBe("403 role_too_low");
});

test("under external authorization, a group token is no way into the registries", async () => {
  const as = { token: await app.token("owner", "api") };
  const route = `${urlOf("acme")}/access_tokens`;
  const existing = (await create(route, { scopes: ["read_registry"] }, as)).body;
  await setSwitches({ external_authorization: true });
  for (const fields of [{ scopes: ["api"] }, { granular_scopes: [on(API, "pull_container_image")] }])
    expect(outcome(await create(route, fields, as))).toBe(REFUSED);
  expect(outcome(await rotate(existing.id, as))).toBe(REFUSED);
  expect(outcome(await create(route, { scopes: ["read_repository"] }, as))).toBe(201);
  expect(outcome(await create(BOTS, { scopes: ["api"] }, as))).toBe(201);
});

describe("an admin's api token", async () => {
  const forRoot = `/users/${(await app.user("root")).id}${TOKENS}`;

  test.each(["sudo", "admin_mode"])("may hand on %s, but cannot add it to itself", async (scope) => {
    const as = { token: await app.token("root", "api") };
    expect(outcome(await create(forRoot, { scopes: ["api", scope] }, as))).toBe(201);
    expect(outcome(await edit("self", { scopes: ["api", scope] }, as))).toBe(REFUSED);
  });

  test("in Admin Mode has no way to admin_mode", async () => {
    const as = { token: await app.token("root", "api") };
    const [plain, unlocked] = [await app.issue("root", "api"), await app.issue("root", "api,admin_mode")];
    const scopes = ["api", "admin_mode"];
    await setSwitches({ admin_mode: true });
    expect(outcome(await create(forRoot, { scopes }, as))).toBe("403 role_too_low");
    expect(outcome(await create(OWN, { scopes }, as))).toBe("400 bad_parameter");
    expect(outcome(await edit(plain.id, { scopes }, as))).toBe("422 unprocessable");
    expect(outcome(await rotate(unlocked.id, as))).toBe(REFUSED);
  });

  test("keeps its limits under sudo", async () => {
    const as = { token: await app.token("root", "api,sudo", LIMITS), headers: { Sudo: "dev" } };
    expect(outcome(await create(OWN, { ...INSIDE, allowed_ips: [] }, as))).toBe(REFUSED);
    expect(outcome(await edit("self", { allowed_ips: [] }, as))).toBe(REFUSED);
  });
});
