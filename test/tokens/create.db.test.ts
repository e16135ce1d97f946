import { beforeAll, describe, expect, test } from "vitest";
import { digestOf } from "@/lib/tokens/secret";
import { dump, historyOfOne, sharedApp, withBrokenAudit } from "@/test/support/team";

const app = sharedApp({ env: { SCOPEWRIGHT_LOG_LEVEL: "silent" } });
const id = {};
let token = "";
beforeAll(async () => {
  for (const path of ["acme", "acme/api", "acme/web", "vault/keys"]) id[path] = (await app.place(path)).id;
  token = await app.token("dev", "api");
  await app.call("GET /personal_access_tokens/self", { token });
});

const readJobs = { access: "all_memberships", permissions: ["read_job"] };
const on = (ids, permissions = ["read_job"]) => ({ access: "selected_memberships", permissions, ...ids });
const create = (fields, as = token, path = "/user/personal_access_tokens") =>
  app.call(`POST ${path}`, { token: as, body: { name: "ci", granular_scopes: [readJobs], ...fields } });

test("answers with GitLab's token object, one scope a place, and the token works", async () => {
  const { status, body, headers } = await create({
    name: " deploy ",
    description: "For CI",
    expires_at: "2030-07-01",
    granular_scopes: [
      on({ project_ids: [id["acme/api"]], group_ids: [id.acme] }, ["run_job"]),
      on({ project_id: id["acme/api"] }, ["read_job", "read_job"]),
    ],
  });
  expect([status, headers.get("cache-control")]).toEqual([201, "no-store"]);
  expect(body).toEqual({
    id: expect.any(Number),
    name: "deploy",
    description: "For CI",
    revoked: false,
    active: true,
    created_at: "2030-06-15T12:00:00.000Z",
    last_used_at: null,
    last_used_ips: [],
    expires_at: "2030-07-01",
    user_id: (await app.user("dev")).id,
    scopes: ["granular"],
    granular: true,
    granular_scopes: [
      on({ project_id: id["acme/api"], group_id: null }, ["read_job", "run_job"]),
      on({ project_id: null, group_id: id.acme }, ["run_job"]),
    ],
    paused: false,
    allowed_ips: [],
    rate_limit_per_minute: null,
    version: 1,
    successor_id: null,
    overlap_ends_at: null,
    token: expect.stringMatching(/^swpat_\w{49}$/),
  });
  expect((await app.call("GET /probe/acme%2Fapi/jobs", { token: body.token })).status).toBe(200);
  expect((await create({ granular_scopes: body.granular_scopes })).body.granular_scopes).toEqual(body.granular_scopes);
});

test.each([
  [undefined, "2031-06-15"],
  ["", "2031-06-15"],
  ["2030-06-16", "2030-06-16"],
  ["2031-06-15", "2031-06-15"],
  ["2030-07-01T23:00:00-05:00", "2030-07-02"],
])("expires_at %j is %s", async (expires_at, day) => {
  expect((await create({ expires_at })).body.expires_at).toBe(day);
});

test("takes a name and a description of 255 characters", async () => {
  const text = { name: "n".repeat(255), description: "é".repeat(255) };
  expect((await create(text)).body).toMatchObject(text);
});

describe("bad input names the field and saves nothing", () => {
  const second = (scope) => ({ granular_scopes: [readJobs, scope] });
  const holding = (name) => second({ ...readJobs, permissions: [name] });
  const manyIds = Array.from({ length: 1000 }, (_, i) => i + 1);
  const SCOPE = "granular_scopes[1]";

  test.each([
    [400, "name", "is missing", () => ({ name: undefined })],
    [400, "name", "is empty", () => ({ name: "  " })],
    [400, "name", "maximum is 255", () => ({ name: "n".repeat(256) })],
    [400, "name", "NUL", () => ({ name: "a\0b" })],
    [400, "name", "broken character", () => ({ name: "\ud800" })],
    [400, "description", "maximum is 255", () => ({ description: "n".repeat(256) })],
    [400, "expires", "not a known field", () => ({ expires: "2030-07-01" })],
    [400, "expires_at", "is invalid", () => ({ expires_at: "2031-02-30" })],
    [400, "expires_at", "is invalid", () => ({ expires_at: "07/01/2030" })],
    [422, "expires_at", "after 2030-06-15", () => ({ expires_at: "2030-06-15" })],
    [422, "expires_at", "limit is 365 days", () => ({ expires_at: "2031-06-16" })],
    [400, "granular_scopes", "exactly one", () => ({ granular_scopes: undefined })],
    [400, "granular_scopes", "is empty", () => ({ granular_scopes: [] })],
    [400, "scopes", "mutually exclusive", () => ({ scopes: ["api"] })],
    [400, "scopes", "valid value", () => ({ scopes: ["api"], granular_scopes: undefined })],
    [400, "granular_scopes", "maximum is 1000", () => ({ granular_scopes: Array(1001).fill(readJobs) })],
    [422, "granular_scopes", "maximum is 1000", () => second(on({ project_ids: manyIds }))],
    [400, `${SCOPE}.access`, "valid value", () => second({ ...readJobs, access: "everything" })],
    [400, `${SCOPE}.projects`, "not a known field", () => second({ ...readJobs, projects: [1] })],
    [400, `${SCOPE}.permissions`, "is empty", () => second({ ...readJobs, permissions: [] })],
    [400, `${SCOPE}.project_ids[0]`, "is invalid", () => second(on({ project_ids: ["acme/api"] }))],
    [422, SCOPE, "needs project_ids", () => second(on({ project_ids: [] }))],
    [422, SCOPE, "would not limit", () => second({ ...readJobs, project_ids: [id["acme/api"]] })],
    [422, `${SCOPE}.permissions`, "unknown permission: fly", () => holding("fly")],
    [422, `${SCOPE}.permissions`, "ask for run_job", () => holding("retry_job")],
    [422, `${SCOPE}.permissions`, "does not apply", () => second({ ...readJobs, access: "user" })],
    [404, `${SCOPE}.project_ids`, "no project that", () => second(on({ project_ids: [id["vault/keys"]] }))],
    [404, `${SCOPE}.project_ids`, "no project that", () => second(on({ project_ids: [99_999_999_999] }))],
    [404, `${SCOPE}.project_ids`, "no project that", () => second(on({ project_ids: [id.acme] }))],
  ])("%i %s: %s", async (status, field, words, fields) => {
    const before = await dump(app.db);
    const reply = await create(fields());
    expect([reply.status, reply.body.field]).toEqual([status, field]);
    expect(reply.body[status === 400 ? "error" : "message"]).toContain(words);
    expect(await dump(app.db)).toEqual(before);
  });
});

describe("a token makes only tokens within itself", () => {
  let parent = "";
  beforeAll(async () => {
    const grant = [
      { access: "user", permissions: ["create_personal_access_token"] },
      { at: "acme/api", permissions: ["read_job"] },
    ];
    parent = await app.token("dev", grant, { expires_at: "2030-07-01" });
  });
  const inside = () => ({ granular_scopes: [on({ project_ids: [id["acme/api"]] })] });

  test("a child inside it gets its parent's date by default, and no later one", async () => {
    expect(await create(inside(), parent)).toMatchObject({ status: 201, body: { expires_at: "2030-07-01" } });
    expect(await create({ ...inside(), expires_at: "2030-07-02" }, parent)).toMatchObject({
      status: 403,
      body: { reason: "escalation", field: "expires_at" },
    });
  });

  test.each([
    ["another project", () => on({ project_ids: [id["acme/api"], id["acme/web"]] })],
    ["the group above", () => on({ group_ids: [id.acme] })],
    ["another permission", () => on({ project_ids: [id["acme/api"]] }, ["run_job"])],
    ["all memberships", () => readJobs],
  ])("not for %s", async (_title, scope) => {
    expect(await create({ granular_scopes: [scope()] }, parent)).toMatchObject({
      status: 403,
      body: { message: "A granular token can only create tokens with equal or lesser permissions." },
    });
  });
});

describe("for another user", () => {
  const legacy = { scopes: "api", granular_scopes: undefined };
  const forEve = async (fields, as) =>
    create(fields, as, `/users/${(await app.user("eve")).id}/personal_access_tokens`);

  test("an admin makes either kind, on places that the owner can see", async () => {
    const admin = await app.token("root", "api");
    const { status, body } = await forEve(legacy, admin);
    expect([status, body.user_id, body.scopes, body.granular]).toEqual([
      201,
      (await app.user("eve")).id,
      ["api"],
      false,
    ]);
    expect(body).not.toHaveProperty("granular_scopes");
    expect((await forEve({}, admin)).status).toBe(201);
    expect((await forEve({ granular_scopes: [on({ project_ids: [id["vault/keys"]] })] }, admin)).status).toBe(404);
    expect((await create(legacy, admin, "/users/999/personal_access_tokens")).status).toBe(404);
  });

  test("nobody else does", async () => {
    expect((await forEve(legacy, token)).body.reason).toBe("role_too_low");
  });

  test("an admin's narrow token does not become a wide one", async () => {
    const permissions = ["create_personal_access_token"];
    const [user, instance] = ["user", "instance"].map((access) => ({ access, permissions }));
    expect((await forEve(legacy, await app.token("root", [user]))).body.reason).toBe("outside_boundary");
    const narrow = await app.token("root", [user, instance]);
    expect((await forEve(legacy, narrow)).body.reason).toBe("escalation");
    expect((await forEve({ granular_scopes: [user] }, narrow)).body.reason).toBe("escalation");
  });
});

test("the audit event says who made the token, and from where", async () => {
  const { id: actorTokenId, secret } = await app.issue("dev", "api");
  const { body } = await create({}, secret);
  expect(await historyOfOne(app.db, "token", body.id)).toMatchObject([
    {
      actorUsername: "dev",
      event: {
        action: "token.created",
        via: "api",
        actorTokenId,
        address: "203.0.113.7",
        after: { scopes: [readJobs] },
      },
    },
  ]);
});

test("no token is made or revoked without its audit event", async () => {
  const before = await dump(app.db);
  await withBrokenAudit(app.db, async () => {
    const failure = { status: 500, body: { message: "500 Internal Server Error" } };
    expect(await create({})).toMatchObject(failure);
    expect(await app.call("DELETE /personal_access_tokens/self", { token })).toMatchObject(failure);
  });
  expect(await dump(app.db)).toEqual(before);
});

test("the secret is in no table", async () => {
  const secret = (await create({})).body.token;
  await app.call(`DELETE /personal_access_tokens/self?private_token=${secret}`);
  const everything = JSON.stringify(await dump(app.db));
  expect(everything).toContain(digestOf(secret));
  expect(everything).not.toContain(secret.slice(6, 20));
});

test("a token holds 1,000 scopes", async () => {
  const projects = Array.from({ length: 1000 }, (_, i) => ({ path: `acme/p${i}` }));
  const { places } = await app.import({ projects });
  const { body } = await create({ granular_scopes: [on({ project_ids: places.map((place) => place.id) })] });
  expect(body.granular_scopes).toHaveLength(1000);
  expect((await app.call("GET /probe/acme%2Fp999/jobs", { token: body.token })).status).toBe(200);
});
