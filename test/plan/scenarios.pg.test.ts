import { eq } from "drizzle-orm";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { bundle, JOB, loadWith, RUN_JOB, rawFile, runJob, writeConfig } from "@/lib/catalog/test-config";
import { tokenRules } from "@/lib/db/schema/rules";
import { tokenScopes, tokens } from "@/lib/db/schema/tokens";
import { startApp } from "@/test/support/app";
import { TEAM } from "@/test/support/team";
import { apiWith, classes, developerWith, named, plan, SHOP } from "./shop";

const app = {};
const issued = {};

beforeAll(async () => {
  Object.assign(app, await startApp({ env: { SCOPEWRIGHT_SAMPLE_API: "off" } }));
  await app.import(TEAM);
  const grants = {
    project: [{ at: "acme/api", permissions: ["run_job", "read_job"] }],
    idle: [{ at: "acme/web", permissions: ["run_job"] }],
    group: [{ at: "acme", permissions: ["read_job"] }],
    legacy: "api",
    revoked: [{ at: "acme/api", permissions: ["run_job"] }],
    expired: [{ at: "acme/api", permissions: ["run_job"] }],
  };
  for (const [name, grant] of Object.entries(grants)) issued[name] = await app.issue("dev", grant, { name });
  // Her role has never let her run a job, so she has nothing to lose.
  issued.guest = await app.issue("eve", [{ at: "acme/api", permissions: ["run_job"] }], { name: "guest" });
  await app.db.update(tokens).set({ revokedAt: app.clock.now }).where(eq(tokens.id, issued.revoked.id));
  await app.db.update(tokens).set({ expiresOn: "2030-06-15" }).where(eq(tokens.id, issued.expired.id));
});
afterAll(() => app.close());

/** Whether a real request is allowed, under the catalog that has these changes. */
async function may(changes, token, name, type = "project", id = { project: "acme/api", group: "acme" }[type]) {
  const api = createApi({ ...app.services, catalog: loadWith({ ...SHOP, ...changes }).catalog });
  const body = { api: "ci", operation: { kind: "job", name }, boundary: { type, id } };
  const reply = await app.call("POST /api/v1/check", { token: issued[token].secret, body, api });
  expect(reply.status).toBe(200);
  return reply.body.allowed;
}

async function planOf(after, { before = {}, ...options } = {}) {
  await app.services.decisions.flush(app.db);
  const settings = { ...app.settings, configDir: writeConfig({ ...SHOP, ...after }) };
  const made = await plan(
    settings,
    { from: writeConfig({ ...SHOP, ...before }), json: true, ...options },
    app.clock.now,
  );
  const who = (direction) =>
    made.tokens
      ?.filter((token) => token[direction].length > 0)
      .map(({ name }) => name)
      .sort();
  return { ...made, classes: classes(made), gaining: who("gains"), losing: who("loses") };
}

async function forbid(name) {
  await app.db.insert(tokenRules).values({ groupId: (await app.place("acme")).id, forbiddenPermissions: [name] });
  onTestFinished(() => app.db.delete(tokenRules));
}

const START_JOB = { [`${JOB}/start.yml`]: bundle("start_job", ["play_job", "retry_job"]) };
const DEPRECATED = { ...START_JOB, [RUN_JOB]: runJob({ deprecated: true }) };
const WITH_ERASE = { [RUN_JOB]: runJob({ permissions: ["play_job", "retry_job", "erase_job"] }) };
const PLAY_ONLY = { [RUN_JOB]: runJob({ permissions: ["play_job"] }) };
const RAW_RENAMED = {
  "authz/permissions/job/retry.yml": null,
  ...rawFile("rerun", "job"),
  [RUN_JOB]: runJob({ permissions: ["play_job", "rerun_job"] }),
  ...apiWith({ retry: named("retry", "rerun_job", "project") }),
};

// Each: the change; a call of the token on acme/api, and whether it is allowed before and after; then the plan.
test.each([
  [
    "a bundle is added",
    { [`${JOB}/erase.yml`]: bundle("erase_job", ["erase_job"]) },
    "erase",
    [false, false],
    { result: "safe", classes: ["safe bundle_added erase_job"], gaining: [], losing: [] },
  ],
  [
    "a bundle is added with a new raw permission",
    { ...rawFile("pause", "job"), [`${JOB}/pause.yml`]: bundle("pause_job", ["pause_job"]) },
    "retry",
    [true, true],
    { result: "safe", tokens: [] },
  ],
  [
    "a bundle is removed",
    { [RUN_JOB]: null },
    "retry",
    [true, false],
    { classes: ["breaking bundle_removed run_job"], gaining: [], losing: ["idle", "project"] },
  ],
  [
    "a bundle is renamed in one step",
    { ...START_JOB, [RUN_JOB]: null },
    "retry",
    [true, false],
    { classes: ["breaking bundle_renamed run_job"], losing: ["idle", "project"] },
  ],
  [
    "a bundle is deprecated beside its successor",
    DEPRECATED,
    "retry",
    [true, true],
    {
      classes: ["safe bundle_added start_job", "safe bundle_deprecated run_job"],
      tokens: [],
      retiring: [{ name: "run_job", ready: false, held_by: { tokens: 3, rules: 0 } }],
    },
  ],
  [
    "a raw permission is added to a bundle",
    WITH_ERASE,
    "erase",
    [false, true],
    { classes: ["widening raw_permission_added erase_job"], gaining: ["idle", "project"], losing: [] },
  ],
  [
    "a raw permission is removed from a bundle",
    PLAY_ONLY,
    "retry",
    [true, false],
    { classes: ["breaking raw_permission_removed retry_job"], losing: ["idle", "project"] },
  ],
  [
    "a raw permission moves to another bundle",
    {
      ...PLAY_ONLY,
      [`${JOB}/read.yml`]: bundle("read_job", ["read_job", "retry_job"], { boundaries: ["project", "group"] }),
    },
    "retry",
    [true, true],
    {
      classes: ["breaking raw_permission_moved retry_job", "widening raw_permission_added retry_job"],
      gaining: ["group"],
      losing: ["idle"],
    },
  ],
  [
    "a raw permission is renamed",
    { ...RAW_RENAMED, ...developerWith("read_job", "play_job", "rerun_job", "erase_job") },
    "retry",
    [true, true],
    { classes: ["safe raw_permission_renamed retry_job"], tokens: [] },
  ],
  [
    "a raw permission is renamed, but not in its role",
    RAW_RENAMED,
    "retry",
    [true, false],
    { result: "unacknowledged", losing: ["idle", "legacy", "project"] },
  ],
  [
    "a role loses a raw permission",
    developerWith("read_job", "play_job", "erase_job"),
    "retry",
    [true, false],
    { classes: ["breaking role_narrowed developer (30) and owner (50)"], losing: ["idle", "legacy", "project"] },
  ],
])("%s", async (_title, changes, operation, allowed, expected) => {
  expect([await may({}, "project", operation), await may(changes, "project", operation)]).toEqual(allowed);
  expect(await planOf(changes)).toMatchObject({ ...expected, live_tokens: { checked: 5 } });
});

test("from project to group, a scope on the group keeps an operation and a scope on the project loses it", async () => {
  const moved = apiWith({ show: named("show", "read_job", "group") });
  expect([await may({}, "group", "show"), await may(moved, "group", "show", "group")]).toEqual([true, true]);
  expect([await may({}, "project", "show"), await may(moved, "project", "show", "group")]).toEqual([true, false]);
  expect(await planOf(moved)).toMatchObject({
    classes: ["breaking operation_boundary_type_changed ci: job show"],
    tokens: [
      { name: "project", loses: [{ name: "ci: job show" }], used: [{ operation: "ci: job show", at: "acme/api" }] },
    ],
  });
});

test("from group to project, a scope on the group keeps an operation and a scope on the project gains it", async () => {
  const moved = apiWith({ list: named("list", "read_job", "project") });
  expect([await may({}, "group", "list", "group"), await may(moved, "group", "list")]).toEqual([true, true]);
  expect([await may({}, "project", "list", "group"), await may(moved, "project", "list")]).toEqual([false, true]);
  expect(await planOf(moved)).toMatchObject({ changes: [{ class: "widening" }], gaining: ["project"], losing: [] });
});

test("a move between project and group that costs no token anything is safe, which takes the database to know", async () => {
  const moved = apiWith({ erase: named("erase", "erase_job", "group") });
  expect([await may({}, "legacy", "erase"), await may(moved, "legacy", "erase", "group")]).toEqual([true, true]);
  expect(await planOf(moved)).toMatchObject({ result: "safe", changes: [{ class: "safe" }] });
  expect(await planOf(moved, { database: false })).toMatchObject({ result: "unacknowledged", live_tokens: null });
});

test.each(["user", "instance"])("a move to the %s boundary breaks scopes on projects and groups", async (type) => {
  const moved = {
    ...apiWith({ show: named("show", "read_job", type) }),
    [`${JOB}/read.yml`]: bundle("read_job", ["read_job"], { boundaries: ["project", "group", type] }),
  };
  expect([await may({}, "group", "show"), await may(moved, "group", "show", type)]).toEqual([true, false]);
  const { losing, changes } = await planOf(moved);
  expect([changes[0].class, losing.filter((name) => name !== "legacy")]).toEqual(["breaking", ["group", "project"]]);
});

test("it says who used what would be lost, and only where they would lose it", async () => {
  await may({}, "legacy", "play", "project", "acme/web");
  await may({}, "legacy", "play", "project", "acme/web");
  await may({}, "guest", "play");
  const without = developerWith("read_job", "retry_job", "erase_job");
  const { tokens: listed, live_tokens } = await planOf(without);
  expect(live_tokens).toEqual({ checked: 5, gaining: 0, losing: 3, used_what_is_lost: 1 });
  expect(listed.map(({ name, used }) => [name, used])).toEqual([
    ["legacy", [{ operation: "ci: job play", at: "acme/web", calls: 2, last_at: app.clock.now.toISOString() }]],
    ["project", []],
    ["idle", []],
  ]);
  expect((await planOf(without, { json: false })).text).toContain(
    `  Token ${issued.legacy.id}, "legacy", of dev\n    loses play_job (project)\n    used ci: job play on acme/web: 2 calls, the last on 2030-06-15\n`,
  );
});

test("what leaves a forbidden bundle escapes the rule, and what enters one is caught by it", async () => {
  await forbid("run_job");
  expect([await may({}, "legacy", "retry"), await may(PLAY_ONLY, "legacy", "retry")]).toEqual([false, true]);
  expect(await planOf(PLAY_ONLY)).toMatchObject({ changes: [{ widens: true }], gaining: ["legacy"], losing: [] });
  expect([await may({}, "legacy", "erase"), await may(WITH_ERASE, "legacy", "erase")]).toEqual([true, false]);
  expect(await planOf(WITH_ERASE)).toMatchObject({ changes: [{ class: "breaking" }], gaining: [], losing: ["legacy"] });
});

test("a bundle that takes a name which tokens still store is not safe", async () => {
  const before = { [RUN_JOB]: null };
  expect([await may(before, "project", "retry"), await may({}, "project", "retry")]).toEqual([false, true]);
  expect(await planOf({}, { before })).toMatchObject({
    classes: ["widening bundle_added run_job"],
    gaining: ["idle", "project"],
  });
});

test("a plan from before a rename that has run says which catalog to start from", async () => {
  const before = { ...START_JOB, [RUN_JOB]: null };
  const renamed = {
    [`${JOB}/start.yml`]: bundle("start_job", ["play_job", "retry_job"], { deprecated: true }),
    "authz/migrations/start.yml": { from: "start_job", to: "run_job" },
  };
  const [added] = (await planOf(renamed, { before })).changes;
  expect(added).toMatchObject({ class: "widening", subject: "run_job", note: expect.stringContaining("--from") });
  expect((await planOf({}, { before: { [RUN_JOB]: null } })).changes[0].note).not.toContain("--from");
  expect((await planOf(renamed, { before: renamed })).result).toBe("safe");
});

test("a paused token and a secret in its overlap count", async () => {
  const rotated = await app.call("POST /personal_access_tokens/self/rotate", {
    token: await app.token("dev", "api", { name: "old" }),
    body: { overlap_seconds: 60 },
  });
  await app.db.update(tokens).set({ paused: true }).where(eq(tokens.id, rotated.body.id));
  const { tokens: listed } = await planOf(developerWith("read_job"));
  expect(listed.filter(({ name }) => name === "old").map(({ state }) => state)).toEqual(["retiring", "paused"]);
  await app.db.update(tokens).set({ revokedAt: app.clock.now }).where(eq(tokens.id, rotated.body.id));
});

test("the old file of a rename or a split can go once no live token or rule depends on it", async () => {
  const renaming = { ...DEPRECATED, "authz/migrations/run.yml": { from: "run_job", to: "start_job" } };
  const splitting = {
    [`${JOB}/retry.yml`]: bundle("retry_job", ["retry_job"]),
    "authz/migrations/run.yml": { from: "run_job", to: ["run_job", "retry_job"] },
  };
  const steps = [
    [splitting, { ...splitting, ...PLAY_ONLY, "authz/migrations/run.yml": null }, ["retry_job", "run_job"]],
    [renaming, { ...START_JOB, [RUN_JOB]: null }, ["start_job"]],
  ];
  for (const [before, after, migrated] of steps) {
    const state = async () => [
      (await planOf(before, { before })).retiring[0].ready,
      (await planOf(after, { before })).result,
    ];
    expect((await planOf(before)).result).toBe("safe");
    expect([await may(after, "idle", "retry", "project", "acme/web"), await state()]).toEqual([
      false,
      [false, "unacknowledged"],
    ]);
    for (const name of ["project", "idle", "guest"])
      await app.db.update(tokenScopes).set({ permissions: migrated }).where(eq(tokenScopes.tokenId, issued[name].id));
    expect([await may(after, "idle", "retry", "project", "acme/web"), await state()]).toEqual([true, [true, "safe"]]);
    await forbid("run_job");
    expect(await state()).toEqual([false, "unacknowledged"]);
    await app.db.delete(tokenRules);
  }
});
