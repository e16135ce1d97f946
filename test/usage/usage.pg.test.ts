import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { decisionCounts } from "@/lib/db/schema/usage";
import { createNotifier } from "@/lib/server/notifier";
import { DecisionLog } from "@/lib/usage/decision-log";
import { loadPeriods } from "@/lib/usage/period";
import { dump } from "@/test/support/team";
import {
  API,
  advice,
  app,
  as,
  at,
  chosen,
  DOCK,
  everywhere,
  graphql,
  id,
  later,
  onProject,
  outcome,
  page,
  post,
  shrink,
  use,
  WEB,
  withRules,
} from "./world";

const JOBS = "GET /api/v4/projects/:id/jobs";
const jobs = (token, path = API, options = {}) => use(token, `GET /projects/{${path}}/jobs`, options);
const pipelines = (token, path = API, options = {}) => use(token, `GET /projects/{${path}}/pipelines`, options);
const paths = async (token, request) => (await use(token, request)).body.map((row) => row.path_with_namespace);

describe("the log", () => {
  test("counts 100 calls, 20 at a time, as exactly 100, and keeps no query string or body", async () => {
    const token = await app.issue("dev", [at(API, "read_job")]);
    for (let round = 0; round < 5; round++) {
      const calls = Array.from({ length: 20 }, () => use(token, "GET /projects/{acme/api}/jobs?hush=marker"));
      await Promise.all([...calls, app.services.decisions.flush()]);
    }
    expect((await page(token, "usage")).days.at(-1)).toEqual({ day: "2030-06-15", allowed: 100, denied: 0 });

    await use(token, "POST /projects/{acme/api}/issues", { body: { title: "hush marker" }, address: "198.51.100.9" });
    await graphql(token, `{ project(fullPath: "${API}") { jobs { nodes { name status } } } }`);
    await use(token, "GET /personal_access_tokens/self");
    await use(token, "POST /api/v1/check", {
      body: { permissions: ["retry_job", "read_job"], boundary: { type: "project", id: API } },
    });
    const { days, recent, operations } = await page(token, "usage");
    expect(days.at(-1)).toMatchObject({ allowed: 102, denied: 2 });
    expect(operations[0]).toEqual({ operation: JOBS, allowed: 100, denied: 0 });
    expect(recent.slice(0, 4)).toMatchObject([
      { operation: "POST /api/v1/check", permissions: ["retry_job", "read_job"], outcome: "missing_permission" },
      { operation: "GET /api/v4/personal_access_tokens/self", where: null, outcome: "allowed" },
      { operation: "GraphQL query project", outcome: "allowed" },
      {
        operation: "POST /api/v4/projects/:id/issues",
        permissions: ["create_issue"],
        where: { path: API },
        address: "198.51.100.9",
      },
    ]);
    const tables = await dump(app.db);
    expect(tables.recent_calls).toHaveLength(100);
    expect(JSON.stringify(tables)).not.toMatch(/marker/);
  });

  test("tells a hidden place from an absent one in no way", async () => {
    const seen = [];
    for (const path of ["vault/keys", "vault/none"]) {
      const token = await app.issue("dev", "api");
      await use(token, `GET /projects/${encodeURIComponent(path)}/jobs`);
      await graphql(token, `{ a: project(fullPath: "${path}") { name } b: project(fullPath: "no/thing") { name } }`);
      const { recent, operations } = await page(token, "usage");
      seen.push([recent.map(({ id: _, ...call }) => call), operations, (await page(token, "fix")).obstacles]);
    }
    expect(seen[0]).toEqual(seen[1]);
    expect(seen[0][2]).toMatchObject([{ reason: "not_found" }]);
  });
});

describe("fixing", () => {
  test("gathers denials, and adds exactly what was chosen to the same secret", async () => {
    const token = await app.issue("dev", [at(API, "read_job")]);
    const { body } = await pipelines(token);
    expect(body).toMatchObject({
      fix_url: `http://scopewright.test/tokens/${token.id}/fix`,
      boundary: { id: id[API] },
    });
    expect((await jobs(token, WEB)).body.boundary).toEqual({ type: "project" });
    await use(token, "GET /user", { address: "198.51.100.66" });
    const { errors } = (await graphql(token, `{ project(fullPath: "${API}") { labels { nodes { title } } } }`)).body;
    expect(errors[0].extensions.fix_url).toBe(body.fix_url);

    const { additions } = await page(token, "fix");
    expect(additions.map(({ name, place, calls }) => `${name} ${place?.fullPath} ${calls.addresses}`).sort()).toEqual([
      `read_job ${WEB} 203.0.113.7`,
      `read_label ${API} 203.0.113.7`,
      `read_pipeline ${API} 203.0.113.7`,
      "read_user undefined 198.51.100.66",
    ]);
    expect((await advice(token)).denied).toContainEqual(
      expect.objectContaining({ operation: JOBS, reason: "outside_boundary", missing: ["read_job"], count: 1 }),
    );
    expect((await pipelines(token)).status).toBe(403);

    // A denial that arrives after the page was read is no part of the click.
    await use(token, "DELETE /projects/{acme/api}/labels/bug");
    const ticked = { version: 1, additions: chosen(additions.filter(({ name }) => name !== "read_user")) };
    const after = (await post(token, "fix", ticked)).body;
    expect(after.additions.map(({ name }) => name).sort()).toEqual(["delete_label", "read_user"]);
    expect(after.mended.shown).toHaveLength(3);
    const statuses = [
      await pipelines(token),
      await jobs(token, WEB),
      await pipelines(token, WEB),
      await use(token, "GET /user"),
    ];
    expect(statuses.map(({ status }) => status)).toEqual([200, 200, 403, 403]);
    expect(outcome(await post(token, "fix", ticked))).toBe("409 stale");
  });

  test("shows nobody but the keepers that the token exists", async () => {
    const token = await app.issue("dev", [at(API, "read_job")]);
    const additions = [{ name: "read_user", access: "user", place_id: null }];
    const calls = [
      ["GET fix"],
      ["GET shrink"],
      ["GET usage"],
      ["POST fix", { version: 1, additions }],
      ["POST shrink", { version: 1, fingerprint: "" }],
      ["POST shrink/undo", { version: 1 }],
    ];
    for (const [call, body] of calls) {
      const ask = (tokenId, options) =>
        app.call(call.replace(" ", ` /api/v1/pages/tokens/${tokenId}/`), { ...options, body });
      for (const who of [as.eve, as.root]) {
        const [real, absent] = [await ask(token.id, who), await ask(99_999, who)];
        expect([real.status, real.body], call).toEqual([404, absent.body]);
      }
      expect((await ask(token.id, { token: token.secret })).status).toBe(401);
    }
    expect(outcome(await app.call(`GET /api/v1/tokens/${token.id}/advice`, as.eve))).toBe("401 not_owner");
  });

  test("offers nothing for a role, a rule or an address, and waits for approval", async () => {
    const token = await app.issue("dev", [at(API, "read_job")], { allowed_ips: ["203.0.113.0/24"] });
    await withRules("harbor", { require_approval: true, forbidden_permissions: ["read_pipeline"] }, async () => {
      await use(token, "DELETE /projects/{acme/api}/pipelines/1");
      await pipelines(token, DOCK);
      await jobs(token, API, { address: "198.51.100.1" });
      await jobs(token, DOCK);
      const { additions, obstacles } = await page(token, "fix");
      expect(obstacles.toSorted((a, b) => a.reason.localeCompare(b.reason))).toMatchObject([
        { reason: "ip_not_allowed", calls: { addresses: ["198.51.100.1"] } },
        { rule: { name: "forbidden_permissions", of: { path: "harbor" } } },
        { role: { held: "Maintainer", enough: ["Owner"], givenBy: ["Owner"] } },
      ]);
      expect(additions).toMatchObject([{ name: "read_job", approvalIn: [{ path: "harbor" }] }]);

      const forged = (name, path) =>
        post(token, "fix", { version: 1, additions: [{ name, access: "selected_memberships", place_id: id[path] }] });
      expect(outcome(await forged("read_pipeline", DOCK))).toBe("422 policy_violation");
      expect(outcome(await forged("read_job", "vault/keys"))).toBe("409 stale");
      await post(token, "fix", { version: 1, additions: chosen(additions) });
      expect(outcome(await jobs(token, DOCK))).toBe("403 pending_approval");
      await app.call(`POST /api/v1/tokens/${token.id}/approve`, { ...as.eve, body: { group_id: id.harbor } });
      expect((await jobs(token, DOCK)).status).toBe(200);
    });
  });

  test("gives a legacy token the narrowest legacy scope", async () => {
    const token = await app.issue("dev", "read_user");
    expect((await jobs(token)).body).toMatchObject({ error: "insufficient_scope", fix_url: expect.any(String) });
    const { additions } = await page(token, "fix");
    expect(additions).toMatchObject([{ name: "read_api", access: null }]);
    await post(token, "fix", { version: 1, additions: chosen(additions) });
    expect((await jobs(token)).status).toBe(200);
  });

  test("works for a bot's keepers, unless its role is above theirs", async () => {
    const [bot, mighty] = [
      await app.issue({ botOf: API, level: 30 }, [everywhere("read_job", "run_job")]),
      await app.issue({ botOf: API, level: 50 }, [everywhere("read_job")]),
    ];
    for (const token of [bot, mighty]) await pipelines(token);
    const body = { version: 1, additions: chosen((await page(bot, "fix")).additions) };
    expect((await page(mighty, "fix")).unchangeable).toMatch(/above your own/);
    expect([(await post(bot, "fix", body)).status, outcome(await post(mighty, "fix", body))]).toEqual([
      200,
      "403 role_too_low",
    ]);
    await pipelines(bot);
    expect((await shrink(bot)).body.token.parts).toMatchObject([{ permissions: [{ name: "read_pipeline" }] }]);
    expect([(await pipelines(bot)).status, (await jobs(bot)).status]).toEqual([200, 403]);
  });
});

test("advice tells a token no id and no role where it does not reach", async () => {
  const reader = { access: "user", permissions: ["read_personal_access_token"] };
  const token = await app.issue("dev", [reader, at(API, "read_job")]);
  await pipelines(token);
  // The owner's role would do for one of these, and not for the other.
  for (const path of [WEB, DOCK]) await use(token, `PUT /projects/{${path}}`);
  const { denied } = (await use(token, "GET /api/v1/tokens/self/advice")).body;
  expect(denied.toSorted((a, b) => a.count - b.count)).toMatchObject([
    { boundary: { type: "project", id: id[API] }, missing: ["read_pipeline"] },
    { boundary: { type: "project", id: null }, reason: "outside_boundary", missing: ["update_project"], count: 2 },
  ]);
  expect((await advice(token)).denied).toContainEqual(
    expect.objectContaining({ boundary: { type: "project", id: id[DOCK] }, reason: "role_too_low" }),
  );
});

describe("shrinking", () => {
  const NOT_ENOUGH = { enough_data: false, granular_scopes: null, unused: [] };

  test("has not enough data without a use of the grant", async () => {
    const token = await app.issue("dev", [everywhere("read_job", "read_project", "read_work_item")]);
    expect(await advice(token)).toMatchObject({ ...NOT_ENOUGH, denied: [], period: { limited_by: "created" } });
    await pipelines(token);
    for (const path of ["", "/issues"]) expect((await use(token, `GET /projects/{open/docs}${path}`)).status).toBe(200);
    expect(await advice(token)).toMatchObject({ ...NOT_ENOUGH, denied: [{ missing: ["read_pipeline"] }] });
    expect(outcome(await post(token, "shrink", { version: 1, fingerprint: "" }))).toBe("409 stale");
  });

  test("narrows permissions and places, counts a predecessor's use, and can be undone", async () => {
    const first = await app.issue("dev", [everywhere("read_job", "run_job", "read_pipeline", "delete_label")]);
    await jobs(first);
    const { body } = await app.call(`POST /personal_access_tokens/${first.id}/rotate`, as.dev);
    const token = { id: body.id, secret: body.token };
    await pipelines(token, WEB);
    expect(await advice(first)).toMatchObject({
      id: token.id,
      enough_data: true,
      granular_scopes: [onProject(API, "read_job"), onProject(WEB, "read_pipeline")],
      unused: ["delete_label", "run_job"],
      replay: { calls: 2, would_fail: [] },
    });
    const kept = (await page(token, "shrink?keep=run_job")).proposal;
    expect(kept.permissions.map(({ name, fate }) => `${name} ${fate}`)).toEqual([
      "read_job narrowed",
      "run_job same",
      "delete_label removed",
      "read_pipeline narrowed",
    ]);

    const shown = await page(token, "shrink");
    const apply = { version: shown.token.version, fingerprint: shown.proposal.fingerprint };
    expect(shown.proposal.reach).toEqual({ before: 6, after: 2 });
    expect(outcome(await post(first, "shrink", apply))).toBe("409 stale");
    await jobs(token, DOCK);
    expect(outcome(await post(token, "shrink", apply))).toBe("409 stale");

    const { token: shrunk, proposal } = (await shrink(token)).body;
    expect(proposal.changesAnything).toBe(false);
    expect([(await jobs(token)).status, (await jobs(token, DOCK)).status, (await jobs(token, WEB)).status]).toEqual([
      200, 200, 403,
    ]);
    expect(outcome(await post(token, "shrink/undo", { version: shown.token.version }))).toBe("409 stale");
    expect((await post(token, "shrink/undo", { version: shrunk.version })).body).toMatchObject({
      undo: null,
      token: { parts: shown.token.parts },
    });
    expect((await jobs(token, WEB)).status).toBe(200);
    expect(outcome(await post(token, "shrink/undo", { version: shrunk.version + 1 }))).toBe("409 stale");
  });

  test.each([
    ["fine-grained", [everywhere("read_project", "read_group", "read_job")]],
    ["legacy", "api"],
  ])("leaves a %s token's lists as long as they were", async (_, grant) => {
    const [all, below, graph] = [
      await app.issue("dev", grant),
      await app.issue("dev", grant),
      await app.issue("dev", grant),
    ];
    const lists = async () => [
      await paths(all, "GET /projects"),
      await paths(below, "GET /groups/{acme}/projects"),
      (await graphql(graph, `{ group(fullPath: "acme") { projects { nodes { fullPath } } } }`)).body,
    ];
    const before = await lists();
    expect(before.slice(0, 2).map((list) => list.length)).toEqual([4, 2]);
    for (const token of [all, below, graph]) expect((await shrink(token)).body.proposal.failures).toEqual([]);
    expect(await lists()).toEqual(before);
    expect((await advice(all)).granular_scopes).toEqual([everywhere("read_project")]);
    expect((await advice(graph)).granular_scopes).toEqual([
      { access: "selected_memberships", group_ids: [id.acme], permissions: ["read_project"] },
    ]);
    expect((await use(below, "GET /projects/{harbor/dock}")).status).toBe(403);
  });

  test("keeps what a reply quietly relied on, and what a handler required", async () => {
    const [maker, reader, plain, admin] = [
      await app.issue("dev", "api"),
      await app.issue("dev", "api"),
      await app.issue("dev", "api"),
      await app.issue("root", "api"),
    ];
    await use(maker, "POST /groups/{acme}/labels", { body: { name: "inherited", color: "#f00" } });
    await use(maker, "POST /projects/{open/docs}/issues", { body: { title: "Mine alone", confidential: true } });
    const installer = await app.issue("root", "api");
    for (const body of [{ description: "shared" }, { description: "of the group", group_id: "acme" }])
      await use(installer, "POST /user/runners", { body });
    const replies = async () => [
      (await use(reader, "GET /projects/{acme/api}/labels")).body,
      (await use(reader, "GET /projects/{open/docs}/issues")).body,
      (await use(admin, "GET /users/2")).body,
      (await use(admin, "GET /projects/{acme/api}/runners")).body,
    ];
    const before = await replies();
    expect(JSON.stringify(before)).toMatch(/inherited.*Mine alone.*"email".*shared.*of the group/);
    for (const token of [reader, admin]) await shrink(token, token === admin ? "root" : "dev");
    expect(await replies()).toEqual(before);

    // Where nothing was inherited, and nothing of the project itself was read, neither is kept.
    await use(plain, "GET /projects/{harbor/dock}/labels");
    const create = `createIssue(input: { projectPath: "${WEB}", title: "New", labels: ["fresh"] }) { errors }`;
    expect((await graphql(plain, `mutation { ${create} }`)).body).toEqual({ data: { createIssue: { errors: [] } } });
    await graphql(plain, `{ project(fullPath: "${API}") { jobs { nodes { name } } } }`);
    expect((await advice(plain)).granular_scopes).toEqual(
      expect.arrayContaining([
        onProject(DOCK, "read_label"),
        onProject(WEB, "create_label", "create_work_item"),
        onProject(API, "read_job"),
      ]),
    );
  });

  test("turns a legacy token into a fine-grained one and back, unless a rule forbids that", async () => {
    const token = await app.issue("dev", "api");
    await use(token, "POST /api/v1/check", {
      body: { permissions: ["retry_job"], boundary: { type: "project", id: API } },
    });
    await use(token, "GET /user");
    const { granular_scopes, unused } = await advice(token);
    expect(granular_scopes).toEqual([onProject(API, "run_job"), { access: "user", permissions: ["read_user"] }]);
    expect([unused.includes("delete_project"), unused.includes("run_job")]).toEqual([true, false]);
    const { version } = (await shrink(token)).body.token;
    expect([(await use(token, "GET /user")).status, (await jobs(token)).status]).toEqual([200, 403]);

    expect((await app.call(`PATCH /api/v1/tokens/${token.id}`, { ...as.dev, body: { scopes: ["api"] } })).status).toBe(
      422,
    );
    await withRules("instance", { forbid_legacy: true }, async () => {
      expect(outcome(await post(token, "shrink/undo", { version }))).toBe("422 policy_violation");
    });
    await withRules("harbor", { require_approval: true }, async () => {
      expect((await post(token, "shrink/undo", { version })).body.token.legacyScopes).toMatchObject([{ name: "api" }]);
      expect([outcome(await jobs(token)), outcome(await jobs(token, DOCK))]).toEqual(["200", "403 pending_approval"]);
    });
  });

  test("says what no fine-grained token could do", async () => {
    const token = await app.issue("root", "api,sudo,admin_mode");
    await use(token, "GET /user");
    await jobs(token, API, { headers: { Sudo: "dev" } });
    await pipelines(token, "vault/keys");
    const failing = async () =>
      (await advice(token, "root")).replay.would_fail.map(({ cause, operation }) => `${cause} ${operation}`);
    expect(await failing()).toEqual([`sudo ${JOBS}`]);
    const adminMode = (on) => app.call("PUT /api/v1/admin/settings", { ...as.root, body: { admin_mode: on } });
    await adminMode(true);
    expect(await failing()).toEqual([`sudo ${JOBS}`, "admin_mode GET /api/v4/projects/:id/pipelines"]);
    await adminMode(false);
  });
});

describe("reviewers", () => {
  test("see unused permissions of tokens that they see whole, and send the proposal once a day", async () => {
    const token = await app.issue("dev", [at(DOCK, "read_job", "run_job")], { name: "roomy" });
    const idle = await app.issue("dev", [at(DOCK, "read_job")], { name: "idle" });
    await jobs(token, DOCK);
    const row = async (who, query = "") =>
      (await app.call(`GET /api/v1/admin/tokens?search=roomy${query}`, as[who])).body[0];
    expect((await row("root")).usage).toMatchObject({ unused: ["run_job"], can_shrink: true, proposed_at: null });
    expect((await row("eve", "&group_id=harbor")).usage).toBeNull();
    const csv = (await app.call("GET /api/v1/admin/tokens.csv?search=roomy", as.root)).body;
    expect(parse(csv, { columns: true, bom: true })).toMatchObject([{ unused_permissions: "run_job" }]);

    const send = (who, more) =>
      app.call("POST /api/v1/admin/tokens/proposals", {
        ...as[who],
        body: { token_ids: [token.id, idle.id], ...more },
      });
    expect((await send("dev")).status).toBe(403);
    expect((await send("eve", { group_id: "harbor" })).body.sent).toEqual([]);
    expect((await send("root", { comment: "Please trim it." })).body).toEqual({
      sent: [token.id],
      skipped: [{ id: idle.id, why: "not_enough_data" }],
    });
    expect((await send("root")).body.skipped).toContainEqual({ id: token.id, why: "sent_today" });
    await createNotifier(app.services).runOnce();
    expect(
      (await app.call("GET /api/v1/notices", as.dev)).body.filter(({ kind }) => kind === "shrink_proposed"),
    ).toMatchObject([{ path: `/tokens/${token.id}/shrink`, body: expect.stringMatching(/@root.*Please trim it/) }]);
    expect((await row("root")).granular_scopes[0].permissions).toEqual(["read_job", "run_job"]);
  });
});

describe("the period", () => {
  const logWith = (options) =>
    new DecisionLog({ db: app.db, clock: () => app.clock.now, onFailure() {}, onDropped() {}, ...options });
  const note = (log, { id: tokenId, lineageId }, key) =>
    log.noteUse(
      { tokenId, lineageId, address: null, at: app.clock.now, sudo: false },
      {
        key,
        kind: "call",
        operation: key,
        permissions: [],
        boundaryType: null,
        placeId: null,
        restricted: false,
        outcome: "allowed",
      },
    );

  test("begins with the log for an older token, whose older counts prove nothing", async () => {
    const today = app.clock.now;
    later(-240);
    const token = await app.issue("dev", [everywhere("read_job")]);
    const old = { lineageId: token.lineageId, day: "2030-06-10", boundaryType: "project", placeId: id[WEB] };
    await app.db.insert(decisionCounts).values({ ...old, outcome: "allowed", count: 9, lastAt: app.clock.now });
    app.clock.now = today;
    expect(await advice(token)).toMatchObject({
      enough_data: false,
      period: { from: today.toISOString(), limited_by: "log_began" },
    });
    await jobs(token);
    expect((await page(token, "shrink")).proposal.usedEarlier).toEqual([WEB]);
  });

  test("begins again after a dropped note, and earlier use still counts", async () => {
    const [token, other] = [await app.issue("dev", [everywhere("read_job")]), await app.issue("dev", "api")];
    await jobs(token);
    later(1);
    const log = logWith({ capacity: 1 });
    note(log, other, "fits");
    note(log, token, "finds no room");
    expect(await log.flush({ execute: () => Promise.reject(new Error("down")) })).toBe(false);
    expect(await log.flush()).toBe(true);
    expect(await advice(token)).toMatchObject({ enough_data: false, period: { limited_by: "dropped" } });
    expect((await advice(other)).period.limited_by).toBe("created");
    later(1);
    await jobs(token, WEB);
    expect((await advice(token)).granular_scopes).toMatchObject([{ project_ids: [id[API], id[WEB]] }]);
  });

  test("never reaches into pruned days, even if retention is raised", async () => {
    const token = await app.issue("dev", [everywhere("read_job")]);
    await jobs(token);
    await app.services.decisions.flush();
    later(72);
    const log = logWith({ keptDays: 1 });
    note(log, token, "today");
    await log.flush();
    const period = (await loadPeriods(app.db, logWith({ keptDays: 90 }), [token.lineageId], app.clock.now))(
      token.lineageId,
    );
    expect(period).toMatchObject({ since: new Date("2030-06-17"), cause: "retention" });
    const tables = await dump(app.db);
    expect([tables.permission_uses.length, tables.recent_calls.length, tables.decision_counts.length > 1]).toEqual([
      1,
      0,
      true,
    ]);
  });
});
