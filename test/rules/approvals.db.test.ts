import { describe, expect, test } from "vitest";
import { reviewersOf } from "@/lib/tokens/reviewers";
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
  eventsOf,
  inDays,
  labs,
  on,
  outcome,
  owner,
  placeAt,
  queue,
  reads,
  root,
  rotate,
  send,
  setRules,
  TOOL,
  WEB,
  whileMoved,
} from "./company";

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

test("a group's reviewer is told of a token's last allowed use in their tree, as in the inventory", async () => {
  const token = await app.issue("dev", [on(API, "read_job"), on(TOOL, "read_job")]);
  const bot = await app.issue({ botOf: API }, "api");
  const lastUse = async (path, who = owner, { id } = token) => {
    await app.services.decisions.flush();
    const { body } = await send(`GET /api/v1/${path}`, who);
    return (body.requests ?? body).find((each) => each.id === id).last_used_at;
  };
  const preview = "rules/preview?max_lifetime_days=1";
  const start = app.clock.now.toISOString();
  await reads(token, TOOL);
  await send("GET /personal_access_tokens/self", as(bot));
  expect.soft(await lastUse(`groups/acme/${preview}`)).toBeNull();
  expect([await lastUse(`admin/${preview}`, root), await lastUse(`groups/acme/${preview}`, owner, bot)]).toEqual([
    start,
    start,
  ]);

  await reads(token, API);
  app.clock.now = new Date(app.clock.now.getTime() + 20 * 60_000);
  await reads(token, TOOL);
  expect(await lastUse(`groups/acme/${preview}`)).toBe(start);
  await setRules({ require_approval: true });
  expect([await reads(token, TOOL), await reads(token, API)]).toEqual([200, "require_approval"]);
  for (const path of [`token_requests?group_id=${acme}`, `pages/approvals?tree=${acme}`])
    expect.soft([path, await lastUse(path)]).toEqual([path, start]);
  expect((await approve(token)).body.last_used_at).toBe(start);
});

test("a token's history has the addresses of its viewer, itself and a stranger, and nobody else's", async () => {
  await setRules({ require_approval: true });
  const addresses = async ({ id }, who) => {
    const { history } = (await send(`GET /api/v1/pages/tokens/${id}`, who)).body;
    return Object.fromEntries(history.map(({ action, address }) => [action, address]));
  };
  const token = (await create([on(API, "read_job")], {}, { ...dev, address: "192.0.2.1" })).body;
  await approve(token, {}, { ...owner, address: "192.0.2.2" });
  await send("POST /api/v1/revoke", { address: "192.0.2.3" }, { token: token.token });
  expect
    .soft(await addresses(token, dev))
    .toMatchObject({ "token.created": "192.0.2.1", "token.approved": null, "token.revoked": "192.0.2.3" });

  const bot = await app.issue({ botOf: TOOL }, "api");
  const next = (await rotate({ id: "self" }, {}, { ...as(bot), address: "192.0.2.4" })).body;
  await send(`DELETE /projects/${placeAt(TOOL).id}/access_tokens/${next.id}`, { ...root, address: "192.0.2.5" });
  expect(await addresses(next, owner)).toMatchObject({ "token.rotated": "192.0.2.4", "token.revoked": null });
});
