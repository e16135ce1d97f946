import { describe, expect, test } from "vitest";
import { tokenRules } from "@/lib/db/schema/rules";
import { dump, historyOfOne } from "@/test/support/team";
import {
  API,
  acme,
  anywhere,
  app,
  approve,
  as,
  create,
  deny,
  dev,
  edit,
  inDays,
  on,
  outcome,
  owner,
  placeAt,
  reads,
  root,
  rotate,
  send,
  setRules,
  shutOut,
  TOOL,
  whileMoved,
} from "./company";

describe("rules", () => {
  test("are set one at a time, cleared by null, and audited", async () => {
    await setRules({ max_lifetime_days: 30, forbid_legacy: true });
    expect(await setRules({ forbid_legacy: "2031-01-01", forbidden_permissions: ["run_job"] })).toMatchObject({
      max_lifetime_days: 30,
      forbid_legacy: "2031-01-01",
      forbidden_permissions: ["run_job"],
    });
    const [{ event }] = await historyOfOne(app.db, "group", acme);
    expect(event).toMatchObject({
      action: "rules.updated",
      before: { forbidLegacyFrom: null },
      after: { forbidLegacyFrom: "2031-01-01" },
    });
    await setRules({ max_lifetime_days: null, forbid_legacy: null, forbidden_permissions: null });
    expect(await app.db.select().from(tokenRules)).toEqual([]);
  });

  test.each([
    ["acme", { max_lifetime_days: 0 }, 400, "max_lifetime_days"],
    ["acme", { max_lifetime: 5 }, 400, "max_lifetime"],
    ["acme", { forbid_legacy: "soon" }, 400, "forbid_legacy"],
    ["acme", { forbidden_permissions: ["retry_job"] }, 422, "forbidden_permissions"],
    ["acme%2Fplatform", { require_approval: true }, 422, "id"],
  ])("on %s, %j is refused by name", async (group, body, status, field) => {
    const reply = await send(`PUT /api/v1/groups/${group}/rules`, owner, body);
    expect([reply.status, reply.body.field]).toEqual([status, field]);
  });

  test("hold for an older token in REST, lists, GraphQL and the check, and only in the tree", async () => {
    const old = await app.issue("dev", anywhere("read_job", "read_project"));
    await setRules({ max_lifetime_days: 30 });
    const refused = await send(`GET /projects/${placeAt(API).id}/jobs`, as(old));
    expect([refused.status, refused.body]).toMatchObject([
      403,
      { reason: "policy_violation", rule: "max_lifetime_days", group_id: acme },
    ]);
    expect(await reads(old, TOOL)).toBe(200);
    expect((await send("GET /projects", as(old))).body.map(({ id }) => id)).toEqual([placeAt(TOOL).id]);
    const check = { permissions: ["read_job"], boundary: { type: "project", id: API } };
    expect((await send("POST /api/v1/check", as(old), check)).body.reason).toBe("policy_violation");
    const { body } = await send("POST /api/graphql", as(old), { query: `{ project(fullPath: "${API}") { name } }` });
    expect([body.data.project, body.errors[0].extensions.reason]).toEqual([null, "policy_violation"]);
    await whileMoved(TOOL, acme, async () => expect(await reads(old, TOOL)).toBe("max_lifetime_days"));
  });

  test("hold for legacy tokens from their date, under sudo, and for bots", async () => {
    const [admin, bot] = [await app.issue("root", "api,sudo"), await app.issue({ botOf: API }, "api")];
    await setRules({ forbid_legacy: inDays(1), forbidden_permissions: ["read_label"] });
    expect([await reads(bot, API), await reads(bot, API, "labels")]).toEqual([200, "forbidden_permissions"]);
    app.clock.now = new Date(inDays(1));
    expect([await reads(bot, API), await reads(admin, API, "jobs?sudo=dev")]).toEqual([
      "forbid_legacy",
      "forbid_legacy",
    ]);
    expect(await reads(admin, TOOL, "jobs?sudo=dev")).toBe(200);
  });

  test("refuse a token that is made or widened for the tree, and cap its default date", async () => {
    const elsewhere = await app.issue("dev", [on(TOOL, "read_job")]);
    await setRules({ max_lifetime_days: 30, forbid_legacy: true, forbidden_permissions: ["run_job"] });
    const made = await create([on(API, "read_job")]);
    expect(made.body.expires_at).toBe(inDays(30));
    const refusals = [
      await create([on(API, "read_job")], { expires_at: inDays(31) }),
      await create([on(API, "run_job")]),
      await send(`POST /projects/${placeAt(API).id}/access_tokens`, dev, { name: "t", scopes: ["api"] }),
      await edit(made.body, { granular_scopes: [on(API, "run_job")] }),
      await edit(elsewhere, { granular_scopes: [on(API, "read_job")] }),
      await rotate(made.body, { expires_at: inDays(31) }),
    ];
    expect(refusals.map(outcome)).toEqual(Array(6).fill("422 policy_violation"));
    expect(refusals.map(({ body }) => body.field).join()).toBe(
      "expires_at,granular_scopes,scopes,granular_scopes,expires_at,expires_at",
    );
    expect((await create(anywhere("run_job"), { expires_at: inDays(90) })).status).toBe(201);
  });

  test("rotation dodges no lifetime, and an overlap does not revive the old secret", async () => {
    const old = await app.issue("dev", anywhere("read_job"));
    await setRules({ max_lifetime_days: 5 });
    const short = (await rotate(old, { expires_at: inDays(5), overlap_seconds: 60 })).body;
    expect([await reads(short, API), await reads(old, API), await reads(old, TOOL)]).toEqual([
      200,
      "max_lifetime_days",
      200,
    ]);
    const usual = (await rotate(short)).body;
    expect(usual.expires_at).toBe(inDays(5));
    expect(await reads((await rotate(usual, { expires_at: inDays(6) })).body, API)).toBe("max_lifetime_days");
  });

  test("the preview names the tokens that then stop, and saves nothing", async () => {
    const short = { expires_at: inDays(10) };
    const made = [
      await app.issue("dev", [on(API, "read_job")]),
      await app.issue("dev", "read_api", short),
      await app.issue("dev", anywhere("read_job", "read_label"), short),
      await app.issue("dev", [on(API, "read_job"), on(TOOL, "read_label")], short),
      await app.issue("partner", "api"),
    ];
    const before = await dump(app.db);
    const preview =
      "GET /api/v1/groups/acme/rules/preview?max_lifetime_days=30&forbid_legacy=true&forbidden_permissions=read_label";
    const { body } = await send(preview, owner);
    expect(await dump(app.db)).toEqual(before);
    expect(body.map(({ id, effects }) => [id, effects.map(({ rule }) => rule)])).toEqual([
      [made[0].id, ["max_lifetime_days"]],
      [made[1].id, ["forbid_legacy", "forbidden_permissions"]],
      [made[2].id, ["forbidden_permissions"]],
    ]);
    const second = await send(`${preview}&per_page=2&page=2`, owner);
    expect([second.body, second.headers.get("x-total")]).toEqual([[body[2]], "3"]);
    await setRules({ max_lifetime_days: 30, forbid_legacy: true, forbidden_permissions: ["read_label"] });
    expect([
      await reads(made[0], API),
      await reads(made[1], API),
      await reads(made[2], API, "labels"),
      await reads(made[3], API),
    ]).toEqual(["max_lifetime_days", "forbid_legacy", "forbidden_permissions", 200]);
  });

  test("the token that saved them, and an admin's, keep managing them and nothing else", async () => {
    const [saver, other, admin] = [
      await app.issue("owner", "api"),
      await app.issue("owner", "api"),
      await app.issue("root", "api"),
    ];
    await setRules({ require_approval: true, forbid_legacy: true }, "acme", as(saver));
    expect([await reads(saver, API), await reads(admin, API)]).toEqual(["forbid_legacy", "forbid_legacy"]);
    const lift = { require_approval: null };
    expect(outcome(await send("PUT /api/v1/groups/acme/rules", as(other), lift))).toBe("403 policy_violation");
    for (const reviewer of [saver, admin])
      expect(outcome(await approve(await app.issue("dev", [on(API, "read_job")]), {}, as(reviewer)))).toBe(200);
    await shutOut(saver);
    expect(outcome(await send("PUT /api/v1/groups/acme/rules", as(saver), lift))).toBe("403 policy_violation");
    await setRules({ forbid_legacy: true }, null);
    expect(outcome(await send("PUT /api/v1/admin/rules", as(admin), lift))).toBe("403 policy_violation");
  });
});

describe("no token gets the exemption of those that manage rules", () => {
  const REFUSED = "403 escalation";
  const MAKER = on("user", "create_personal_access_token");
  const lifts = async (token, group = "groups/acme") =>
    outcome(await send(`PUT /api/v1/${group}/rules`, as(token), { require_approval: null }));

  test.each([
    [{ require_approval: true }, "403 pending_approval"],
    [{ forbid_legacy: true }, "403 policy_violation"],
  ])("by rotating the token that saved %j", async (rules, stopped) => {
    const [saver, other] = [await app.issue("owner", "api"), await app.issue("owner", "api")];
    await setRules(rules, "acme", as(saver));
    expect(await lifts(other)).toBe(stopped);
    expect(outcome(await rotate(saver, {}, as(other)))).toBe(REFUSED);
    const query = `mutation { personalAccessTokenRotate(input: { id: "gid://gitlab/PersonalAccessToken/${saver.id}" }) {
      token errors } }`;
    const { body } = await send("POST /api/graphql", as(other), { query });
    expect(JSON.stringify(body)).toContain("exempt");

    const byItself = (await rotate({ id: "self" }, {}, as(saver))).body;
    const byAdmin = (await rotate(byItself, {}, as(await app.issue("root", "api")))).body;
    expect(await lifts((await rotate(byAdmin, {}, owner)).body)).toBe(200);
  });

  test("by widening or resuming it", async () => {
    const saver = await app.issue("owner", [on("acme", "update_token_rule")]);
    const other = await app.issue("owner", "api");
    await setRules({ require_approval: true }, "acme", as(saver));
    const granular_scopes = [on("acme", "update_token_rule", "approve_token_request")];
    expect(outcome(await edit(saver, { granular_scopes }, as(other)))).toBe(REFUSED);
    expect(outcome(await edit(saver, { paused: true }, as(other)))).toBe(200);
    expect(outcome(await edit(saver, { paused: false }, as(other)))).toBe(REFUSED);
    await approve(other, {}, root);
    expect(outcome(await edit(saver, { paused: false }, as(other)))).toBe(200);
  });

  test("by creating, widening or rotating an admin's token after it was denied", async () => {
    const [admin, spare] = [await app.issue("root", "api"), await app.issue("root", "api")];
    await setRules({ require_approval: true });
    const governing = [on("acme", "update_token_rule")];
    expect(outcome(await create(governing, {}, as(admin)))).toBe(201);
    await deny(admin);
    expect(await lifts(admin)).toBe("403 policy_violation");
    const harmless = (await create([on("acme", "read_job"), on("labs", "update_token_rule")], {}, as(admin))).body;
    const forUser = ({ userId }) =>
      send(`POST /users/${userId}/personal_access_tokens`, as(admin), { name: "t", scopes: ["api"] });
    const refusals = [
      await create(governing, {}, as(admin)),
      await create(anywhere("approve_token_request"), {}, as(admin)),
      await forUser(admin),
      await edit(harmless, { granular_scopes: governing }, as(admin)),
      await rotate(spare, {}, as(admin)),
    ];
    expect(refusals.map(outcome)).toEqual(Array(5).fill(REFUSED));
    expect(outcome(await forUser(await app.issue("owner", "api")))).toBe(201);
  });

  test("by creating an admin's token that goes beyond its own approval", async () => {
    const admin = await app.issue("root", [MAKER, on("acme", "approve_token_request", "read_job", "run_job")]);
    await setRules({ require_approval: true });
    await approve(admin, { strike: ["run_job"], expires_at: inDays(5) });
    const child = async (permission, days) =>
      outcome(await create([on("acme", "approve_token_request", permission)], { expires_at: inDays(days) }, as(admin)));
    expect([await child("run_job", 5), await child("read_job", 6), await child("read_job", 5)]).toEqual([
      REFUSED,
      REFUSED,
      201,
    ]);
  });

  test("by way of Admin Mode", async () => {
    const saver = await app.issue("root", "api,admin_mode");
    const [denied, unanswered] = [await app.issue("root", "api,admin_mode"), await app.issue("root", "api")];
    await setRules({ require_approval: true }, "acme", as(saver));
    await deny(denied);
    await send("PUT /api/v1/admin/settings", root, { admin_mode: true });
    try {
      // The child is no admin's until the mode is switched off, which its parent can do.
      expect(outcome(await create(anywhere("update_token_rule"), {}, as(denied)))).toBe(REFUSED);
      expect(outcome(await create(anywhere("update_token_rule"), {}, as(unanswered)))).toBe(201);
      await approve(unanswered);
      expect(outcome(await edit(unanswered, { scopes: ["api", "admin_mode"] }, root))).toBe(200);
      expect(await lifts(unanswered)).toBe("403 pending_approval");
      expect(outcome(await rotate(saver, {}, as(unanswered)))).toBe(REFUSED);
    } finally {
      await send("PUT /api/v1/admin/settings", root, { admin_mode: false });
    }
  });
});
