import { describe, expect, test } from "vitest";
import {
  API,
  advice,
  app,
  as,
  DOCK,
  everywhere,
  graphql,
  id,
  JOBS,
  jobs,
  onProject,
  outcome,
  page,
  paths,
  pipelines,
  post,
  shrink,
  use,
  WEB,
  withRules,
} from "./world";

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
