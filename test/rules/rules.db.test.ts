import { eq } from "drizzle-orm";
import { afterAll, afterEach, describe, expect, test } from "vitest";
import { places } from "@/lib/db/schema/directory";
import { tokenRules } from "@/lib/db/schema/rules";
import { tokens } from "@/lib/db/schema/tokens";
import { reviewersOf } from "@/lib/tokens/reviewers";
import { startApp } from "@/test/support/app";
import { dump, historyOfOne, PASSWORD, withBrokenAudit } from "@/test/support/team";

const [API, WEB, TOOL] = ["acme/platform/api", "acme/web", "labs/tool"];
const app = await startApp();
const { places: all } = await app.import(
  {
    users: [
      ...["root", "owner", "dev"].map((username) => ({ username, admin: username === "root", password: PASSWORD })),
      { username: "partner" },
    ],
    groups: [
      { path: "acme", members: { owner: "owner", dev: "maintainer" } },
      { path: "acme/platform" },
      { path: "labs", members: { owner: "owner", partner: "owner", dev: "maintainer" } },
    ],
    projects: [API, WEB, TOOL].map((path) => ({ path })),
  },
  { sampleData: true },
);
const placeAt = (path) => all.find(({ fullPath }) => fullPath === path);
const [acme, labs] = [placeAt("acme").id, placeAt("labs").id];
const browserOf = async (name) => ({ headers: await app.signIn(name, PASSWORD) });
const [root, owner, dev] = [await browserOf("root"), await browserOf("owner"), await browserOf("dev")];
const START = app.clock.now;
const inDays = (days) => new Date(START.getTime() + days * 86_400_000).toISOString().slice(0, 10);

afterAll(() => app.close());
afterEach(async () => {
  app.clock.now = START;
  await app.db.delete(tokenRules);
  await app.db.update(tokens).set({ revokedAt: START, overlapEndsAt: null });
});

const on = (where, ...permissions) =>
  placeAt(where)
    ? { access: "selected_memberships", [`${placeAt(where).type}_ids`]: [placeAt(where).id], permissions }
    : { access: where, permissions };
const anywhere = (...permissions) => [on("all_memberships", ...permissions)];
const as = ({ secret, token }) => ({ token: secret ?? token });
const outcome = ({ status, body }) => (status < 300 ? status : `${status} ${body.reason}`);
const send = (request, who, body) => app.call(request, { ...who, body });

/** 200, or the rule that stopped it, or the reason. */
async function reads(token, path, what = "jobs", options = {}) {
  const { status, body } = await app.call(`GET /projects/${placeAt(path).id}/${what}`, { ...as(token), ...options });
  return status === 200 ? 200 : (body.rule ?? body.reason);
}
async function setRules(body, group = "acme", who = group ? owner : root) {
  const reply = await send(group ? `PUT /api/v1/groups/${group}/rules` : "PUT /api/v1/admin/rules", who, body);
  expect(reply.status, JSON.stringify(reply.body)).toBe(200);
  return reply.body;
}
const create = (granular_scopes, more, who = dev) =>
  send("POST /user/personal_access_tokens", who, { name: "t", granular_scopes, ...more });
const edit = ({ id }, body, who = dev) => send(`PATCH /api/v1/tokens/${id}`, who, body);
const rotate = ({ id }, body = {}, who = dev) => send(`POST /personal_access_tokens/${id}/rotate`, who, body);
const answer =
  (verb) =>
  ({ id }, more, who = owner) =>
    send(`POST /api/v1/tokens/${id}/${verb}`, who, { group_id: acme, ...more });
const [approve, deny, shutOut] = ["approve", "deny", "exclusions"].map(answer);
const queue = async (query = `group_id=${acme}`, who = owner) =>
  (await send(`GET /api/v1/token_requests?${query}`, who)).body;
const eventsOf = async ({ id }, action) =>
  (await historyOfOne(app.db, "token", id))
    .filter(({ event }) => event.action === action)
    .map(({ event }) => event.after);

async function whileMoved(path, groupId, work) {
  const { id, parentId, ancestorIds } = placeAt(path);
  await app.db
    .update(places)
    .set({ parentId: groupId, ancestorIds: [groupId] })
    .where(eq(places.id, id));
  try {
    await work();
  } finally {
    await app.db.update(places).set({ parentId, ancestorIds }).where(eq(places.id, id));
  }
}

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

describe("approvals", () => {
  async function approved(grant, fields, more) {
    await setRules({ require_approval: true });
    const token = await app.issue("dev", grant, fields);
    expect(outcome(await approve(token, more))).toBe(200);
    return token;
  }

  test("a token waits in the tree and works elsewhere; its reviewer sees the reason and only their part", async () => {
    const older = await app.issue("dev", "api");
    await setRules({ require_approval: true });
    const token = (await create([on(API, "read_job"), on(TOOL, "read_job")], { approval_reason: "Nightly" })).body;
    expect(outcome(await send(`GET /projects/${placeAt(API).id}/jobs`, as(token)))).toBe("403 pending_approval");
    expect([await reads(token, TOOL), await reads(older, API)]).toEqual([200, "require_approval"]);
    expect(await queue()).toMatchObject([
      { id: older.id },
      { id: token.id, approval_reason: "Nightly", granular_scopes: [{ project_id: placeAt(API).id }] },
    ]);
    for (const each of [older, token])
      expect(await eventsOf(each, "token.approval_requested")).toMatchObject([{ groupId: acme }]);
    expect(outcome(await approve(token, {}, dev))).toBe("403 role_too_low");
    expect(outcome(await approve(token, { comment: "Fine" }))).toBe(200);
    expect([await reads(token, API), (await queue()).length]).toEqual([200, 1]);
    expect(await eventsOf(token, "token.approved")).toMatchObject([{ groupId: acme, comment: "Fine" }]);

    await whileMoved(TOOL, acme, async () => {
      expect([await reads(token, TOOL), await reads(token, API)]).toEqual(["require_approval", 200]);
      expect((await queue()).map(({ id }) => id)).toContain(token.id);
    });
  });

  test("the instance's approval is its own", async () => {
    const token = await approved([on(API, "read_job")]);
    await setRules({ require_approval: true }, null);
    expect([await reads(token, API), (await queue("", root)).length]).toEqual(["require_approval", 1]);
    expect(outcome(await approve(token, { group_id: null }))).toBe("403 role_too_low");
    await approve(token, { group_id: null }, root);
    expect(await reads(token, API)).toBe(200);
  });

  test("approving less holds in that tree only, and through rotation", async () => {
    const less = { strike: ["read_label"], expires_at: inDays(3) };
    const token = (await rotate(await approved(anywhere("read_job", "read_label"), {}, less))).body;
    expect([await reads(token, API), await reads(token, API, "labels"), await reads(token, TOOL, "labels")]).toEqual([
      200,
      "permission_struck",
      200,
    ]);
    await edit(token, { granular_scopes: anywhere("read_job", "read_label", "read_pipeline") });
    await approve(token);
    expect([await reads(token, API, "pipelines"), await reads(token, API, "labels")]).toEqual([
      200,
      "permission_struck",
    ]);
    app.clock.now = new Date(inDays(3));
    expect([await reads(token, API), await reads(token, TOOL)]).toEqual(["approval_ended", 200]);
  });

  test("striking sudo from a legacy token withholds it", async () => {
    await setRules({ require_approval: true });
    const token = await app.issue("root", "api,sudo");
    await approve(token, { strike: ["sudo"] });
    expect([await reads(token, API), await reads(token, API, "jobs?sudo=dev")]).toEqual([200, "permission_struck"]);
  });

  test.each([
    [{ strike: ["run_job"] }, 422, "strike"],
    [{ strike: ["read_job"] }, 422, "strike"],
    [{ strik: ["read_job"] }, 400, "strik"],
    [{ expires_at: inDays(366) }, 422, "expires_at"],
    [{ version: 2 }, 409, "version"],
  ])("%j approves nothing", async (body, status, field) => {
    await setRules({ require_approval: true });
    const token = await app.issue("dev", [on(API, "read_job")]);
    const reply = await approve(token, body);
    expect([reply.status, reply.body.field, await reads(token, API)]).toEqual([status, field, "require_approval"]);
  });

  test("a widening waits while the old grant works; narrowing is at once, and is not undone for free", async () => {
    const token = await approved([on(API, "read_job")]);
    await edit(token, { granular_scopes: [on("acme", "read_job", "read_project")] });
    expect([await reads(token, API), await reads(token, WEB)]).toEqual([200, "require_approval"]);
    const query = (path) =>
      send("POST /api/graphql", as(token), { query: `{ project(fullPath: "${path}") { jobs { nodes { name } } } }` });
    expect((await query(API)).body.data.project.jobs.nodes).not.toEqual([]);
    expect((await query(WEB)).body.data.project).toBeNull();
    expect(await eventsOf(token, "token.approval_requested")).toHaveLength(2);
    await deny(token);
    expect([await reads(token, API), await reads(token, WEB)]).toEqual([200, "approval_denied"]);
    await deny(token, { version: 2 });
    expect(await reads(token, API)).toBe("approval_denied");
    await approve(token, { version: 2 });

    await edit(token, { granular_scopes: [on(WEB, "read_job")] });
    expect([await reads(token, API), await reads(token, WEB), await queue()]).toEqual(["outside_boundary", 200, []]);
    await edit(token, { granular_scopes: [on("acme", "read_job")] });
    expect([await reads(token, API), await reads(token, WEB)]).toEqual(["require_approval", 200]);
  });

  test("more addresses and a longer life wait too", async () => {
    const first = await approved([on(API, "read_job")], { allowed_ips: ["203.0.113.7"], expires_at: inDays(3) });
    const same = (await rotate(first)).body;
    expect([same.expires_at, await reads(same, API), await queue()]).toEqual([inDays(3), 200, []]);
    await edit(same, { allowed_ips: null });
    const longer = (await rotate(same, { expires_at: inDays(90) })).body;
    expect([await reads(longer, API), await reads(longer, API, "jobs", { address: "198.51.100.1" })]).toEqual([
      200,
      "require_approval",
    ]);
    expect(await queue()).toMatchObject([{ widening: { permissions: [], allowed_ips: true, lifetime: true } }]);
    app.clock.now = new Date(inDays(3));
    expect(await reads(longer, API)).toBe("require_approval");
  });

  test("an answer covers what the reviewer saw, or is refused", async () => {
    await setRules({ require_approval: true });
    const token = await app.issue("dev", [on(API, "read_job"), on(TOOL, "read_job")]);
    const [{ version, fingerprint }] = await queue();
    await whileMoved(TOOL, acme, async () =>
      expect(outcome(await approve(token, { version, fingerprint }))).toBe("409 stale"),
    );
    const [approval] = await Promise.all([
      approve(token, { version }),
      edit(token, { granular_scopes: [on("acme", "read_job")] }),
    ]);
    expect([200, "409 stale"]).toContain(outcome(approval));
    expect(await reads(token, WEB)).toBe("require_approval");
  });

  test("a denial outlasts rotation and a bare approval, until the owner asks again", async () => {
    await setRules({ require_approval: true });
    const first = await app.issue("dev", [on(API, "read_job")]);
    await deny(first, { comment: "Why?" });
    expect(await eventsOf(first, "token.denied")).toMatchObject([{ groupId: acme, comment: "Why?" }]);
    const token = (await rotate(first)).body;
    expect([await reads(token, API), outcome(await approve(token))]).toEqual([
      "approval_denied",
      "409 already_answered",
    ]);
    expect((await send(`GET /api/v1/tokens/${token.id}/restrictions`, dev)).body).toMatchObject([
      { rule: "approval_denied", group: { full_path: "acme" }, comment: "Why?" },
    ]);
    await edit(token, { approval_reason: "For the nightly report" });
    expect([await reads(token, API), outcome(await approve(token)), await reads(token, API)]).toEqual([
      "require_approval",
      200,
      200,
    ]);
    await deny(token, { version: 2 });
    expect(await reads(token, API)).toBe("approval_denied");
  });

  test("nobody approves their own request, but for a sole owner where the rule says so", async () => {
    for (const group of ["acme", "labs"]) await setRules({ require_approval: true }, group);
    const own = (await create(anywhere("read_job"), {}, owner)).body;
    const bot = (
      await send("POST /groups/acme/access_tokens", owner, { name: "b", granular_scopes: anywhere("read_job") })
    ).body;
    expect([outcome(await approve(own)), outcome(await approve(bot))]).toEqual(["403 own_request", "403 own_request"]);
    for (const group of ["acme", "labs"]) await setRules({ sole_owner_may_approve: true }, group);
    expect([outcome(await approve(own)), outcome(await approve(own, { group_id: labs }))]).toEqual([
      200,
      "403 own_request",
    ]);

    const admin = await app.issue("root", "api,sudo");
    await approve(admin, { group_id: labs });
    const admins = await app.issue("root", [on(TOOL, "read_job")]);
    expect(outcome(await approve(admins, { group_id: labs, sudo: "owner" }, as(admin)))).toBe("403 own_request");
  });

  test("an admin cannot approve their own token with one that they made for an owner", async () => {
    const madeFor = async (name) =>
      (
        await send(`POST /users/${(await app.user(name)).id}/personal_access_tokens`, root, {
          name: "t",
          scopes: ["api"],
        })
      ).body;
    const [owners, admins, devs] = [await madeFor("owner"), await madeFor("root"), await madeFor("dev")];
    await setRules({ require_approval: true }, "acme", as(owners));
    expect(outcome(await approve(admins, {}, as(owners)))).toBe("403 own_request");
    expect(outcome(await approve(devs, {}, as(owners)))).toBe(200);
  });

  test("reviewers are a group's owners who are people, and the instance's admins", async () => {
    const bot = await app.issue({ botOf: "acme", level: 50 }, "api");
    const ids = (...names) => Promise.all(names.map(async (name) => (await app.user(name)).id));
    expect(await reviewersOf(app.db, app.catalog, acme)).toEqual(await ids("owner"));
    expect(await reviewersOf(app.db, app.catalog, null)).toEqual(await ids("root"));
    await setRules({ require_approval: true });
    await approve(bot);
    expect(outcome(await approve(await app.issue("dev", [on(API, "read_job")]), {}, as(bot)))).toBe("403 escalation");
  });

  test("a token approves only within its own grant, and within its own approval", async () => {
    await setRules({ require_approval: true });
    const reviewer = await app.issue("owner", [on("acme", "approve_token_request", "read_job", "read_label")]);
    const token = await app.issue("dev", [on(API, "read_job", "read_label", "run_job"), on(TOOL, "run_job")]);
    const attempt = async (...strike) => outcome(await approve(token, { strike }, as(reviewer)));
    expect(await attempt("run_job")).toBe("403 pending_approval");
    await approve(reviewer, { strike: ["read_label"] }, root);
    expect([await attempt("read_label"), await attempt("run_job"), await attempt("read_label", "run_job")]).toEqual([
      "403 escalation",
      "403 escalation",
      200,
    ]);
  });

  test("a child waits for its own approval, and a waiting token cannot take over an approved one", async () => {
    const sibling = await approved([on(API, "read_job")]);
    const parent = await app.issue("dev", "api");
    expect(outcome(await rotate(sibling, {}, as(parent)))).toBe("403 escalation");
    await approve(parent);
    expect(await reads((await create([on(API, "read_job")], {}, as(parent))).body, API)).toBe("require_approval");
    expect(await reads((await rotate(sibling, {}, as(parent))).body, API)).toBe(200);
  });
});

describe("shutting out", () => {
  const platform = { group_id: placeAt("acme/platform").id };

  test("holds in that group's tree, through rotation and its overlap, until it is lifted", async () => {
    const old = await app.issue("dev", anywhere("read_job"));
    const token = (await rotate(old, { overlap_seconds: 60 })).body;
    expect(outcome(await shutOut(old, { ...platform, reason: "Left the team" }))).toBe(201);
    expect([await reads(token, API), await reads(old, API), await reads(token, WEB)]).toEqual([
      "excluded",
      "excluded",
      200,
    ]);
    const next = (await rotate(token)).body;
    expect(await reads(next, API)).toBe("excluded");
    const lift = (who) => send(`DELETE /api/v1/tokens/${next.id}/exclusions/${platform.group_id}`, who);
    expect([outcome(await lift(dev)), outcome(await lift(owner)), await reads(next, API)]).toEqual([
      "403 role_too_low",
      204,
      200,
    ]);
    const after = [{ groupId: platform.group_id, reason: "Left the team" }];
    expect([await eventsOf(token, "token.excluded"), await eventsOf(next, "token.readmitted")]).toEqual([after, after]);
  });

  test("passes to what the token creates, and it cannot take over another", async () => {
    const [parent, sibling] = [await app.issue("dev", "api"), await app.issue("dev", [on(API, "read_job")])];
    await shutOut(parent, platform);
    expect(await reads((await create(anywhere("read_job"), {}, as(parent))).body, API)).toBe("excluded");
    const bot = (
      await send("POST /groups/acme/access_tokens", as(await shutOutOwner()), { name: "b", scopes: ["api"] })
    ).body;
    expect([await reads(bot, API), await reads(bot, WEB)]).toEqual(["excluded", 200]);
    expect(outcome(await rotate(sibling, {}, as(parent)))).toBe("403 escalation");
    const elsewhere = await app.issue("dev", [on(WEB, "read_job")]);
    expect(outcome(await edit(elsewhere, { granular_scopes: anywhere("read_job") }, as(parent)))).toBe(
      "403 escalation",
    );
  });

  async function shutOutOwner() {
    const token = await app.issue("owner", "api");
    await shutOut(token, platform);
    return token;
  }

  test("tells nothing of a token that does not reach the group", async () => {
    await setRules({ require_approval: true });
    const far = await app.issue("partner", "api");
    for (const call of [shutOut, approve, deny])
      expect(await call(far)).toMatchObject({ status: 404, body: (await call({ id: 99_999 })).body });
  });
});

test("no change is saved without its audit event", async () => {
  await setRules({ require_approval: true });
  const token = await app.issue("dev", [on(API, "read_job")]);
  const before = await dump(app.db);
  const replies = await withBrokenAudit(app.db, async () => [
    await approve(token),
    await deny(token),
    await shutOut(token),
    await send("PUT /api/v1/groups/acme/rules", owner, { max_lifetime_days: 5 }),
  ]);
  expect([replies.map(({ status }) => status), await dump(app.db)]).toEqual([[500, 500, 500, 500], before]);
});
