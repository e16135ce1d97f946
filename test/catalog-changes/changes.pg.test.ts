import { afterAll, describe, expect, test } from "vitest";
import { bundle, JOB } from "@/lib/catalog/test-config";
import { startApp } from "@/test/support/app";
import { dump, historyOfOne, PASSWORD } from "@/test/support/team";
import { configFolder, RAW } from "./folder";

// One story: each test goes on from the catalog that the one before has left.

const config = configFolder();
const app = await startApp({ env: { SCOPEWRIGHT_CONFIG: config.dir, SCOPEWRIGHT_LOG_LEVEL: "silent" } });
afterAll(() => app.close().then(config.remove));
const { node } = app.services;
await node.join();

const GROUPS = ["open", "strict", "barred"];
await app.import({
  users: ["root", "dev"].map((username) => ({ username, admin: username === "root", password: PASSWORD })),
  groups: GROUPS.map((path) => ({ path, members: { dev: "maintainer" } })),
  projects: GROUPS.map((path) => ({ path: `${path}/app` })),
});
const [root, dev] = [await app.signIn("root", PASSWORD), await app.signIn("dev", PASSWORD)];
const strict = (await app.place("strict")).id;

async function ok(request, body, headers = root) {
  const reply = await app.call(request, { headers, body });
  expect(reply.status, `${request}: ${JSON.stringify(reply.body)}`).toBeLessThan(300);
  return reply.body;
}
const everywhere = (...permissions) => [{ access: "all_memberships", permissions }];
const creating = (...names) => ({ name: names.join(), granular_scopes: everywhere(...names) });
const create = (...names) => ok("POST /user/personal_access_tokens", creating(...names), dev);
const edit = ({ id }, ...names) => ok(`PATCH /api/v1/tokens/${id}`, { granular_scopes: everywhere(...names) }, dev);
const approve = ({ id }, more) => ok(`POST /api/v1/tokens/${id}/approve`, { group_id: strict, ...more });
const seen = async ({ id }) => (await ok("GET /api/v1/admin/tokens?per_page=100")).find((token) => token.id === id);
const namesOf = async (token) => (await seen(token)).granular_scopes[0].permissions;
const waiting = async () => (await ok(`GET /api/v1/token_requests?group_id=${strict}`)).map(({ id }) => id);
const status = () => ok("GET /api/v1/admin/catalog");
const reload = () => ok("POST /api/v1/admin/catalog/reload");
const eventsOf = async ({ id }, action) =>
  (await historyOfOne(app.db, "token", id)).flatMap(({ event }) => (event.action === action ? event.after : []));

async function verdict({ token }, permission, group = "open") {
  const body = { permissions: [permission], boundary: { type: "project", id: `${group}/app` } };
  return (await app.call("POST /api/v1/check", { token, body })).body.reason ?? "allowed";
}
const verdicts = (tokens) =>
  Promise.all(tokens.flatMap((token) => GROUPS.flatMap((group) => RAW.map((raw) => verdict(token, raw, group)))));

async function work(afterEachStep = () => {}) {
  await node.report();
  while (await node.work()) await afterEachStep();
}
async function storedNames() {
  const { token_scopes, token_approvals, token_reviews, token_rules } = await dump(app.db);
  return { token_scopes, token_approvals, token_reviews, token_rules };
}

await ok("PUT /api/v1/groups/strict/rules", { require_approval: true });
await ok("PUT /api/v1/groups/barred/rules", { forbidden_permissions: ["run_job", "update_job"] });
const [approved, struck, pending] = [
  await create("run_job"),
  await create("read_job", "run_job"),
  await create("run_job", "update_job"),
];
const legacy = await ok("POST /user/personal_access_tokens", { name: "legacy", scopes: ["api"] }, dev);
await approve(approved);
await approve(struck, { strike: ["run_job"] });
await ok("POST /api/v1/admin/tokens/reviews", { token_ids: [approved.id] });
const all = [approved, struck, pending, legacy];
const [verdictsAtFirst, storedAtFirst] = [await verdicts(all), await storedNames()];

async function nothingHasChanged() {
  expect(await verdicts(all)).toEqual(verdictsAtFirst);
  expect(await waiting()).toEqual([pending.id, legacy.id]);
  expect(await seen(approved)).toMatchObject({ review: { standing: "holds" }, findings: [], needs_attention: false });
}

describe("a split", () => {
  test("changes no decision, approval or review at any step", async () => {
    expect(new Set(verdictsAtFirst)).toEqual(
      new Set(["allowed", "missing_permission", "pending_approval", "policy_violation"]),
    );
    config.rename("run_job", "play_job", "retry_job");
    await reload();
    await nothingHasChanged();
    await work(nothingHasChanged);

    expect(JSON.stringify(await storedNames())).not.toContain("run_job");
    expect(await namesOf(struck)).toEqual(["play_job", "read_job", "retry_job"]);
    expect((await status()).migrations).toMatchObject([{ state: "finished", done: 3, total: 3 }]);
    expect(await eventsOf(approved, "token.permission_renamed")).toEqual([{ permissions: ["play_job", "retry_job"] }]);
    expect(await eventsOf(approved, "token.widened_by_catalog")).toEqual([]);
  });

  test("names the replacement to a script, but takes back what a client read earlier", async () => {
    const reply = await app.call("POST /user/personal_access_tokens", { headers: dev, body: creating("run_job") });
    expect([reply.status, reply.body.message]).toEqual([422, expect.stringMatching(/ask for play_job and retry_job/)]);
    await edit(approved, "run_job");
    expect([await namesOf(approved), await eventsOf(approved, "token.edited")]).toEqual([
      ["play_job", "retry_job"],
      [],
    ]);
  });

  test("cannot be rolled back by taking its files away", async () => {
    const old = configFolder();
    app.settings.configDir = old.dir;
    const reply = await app.call("POST /api/v1/admin/catalog/reload", { headers: root });
    app.settings.configDir = config.dir;
    old.remove();
    expect([reply.status, reply.body.problems[0].message]).toEqual([
      422,
      expect.stringMatching(/older than the rename/),
    ]);
    await nothingHasChanged();
  });

  test("is reversed to the byte", async () => {
    config.reverse("run_job");
    await reload();
    await work(nothingHasChanged);
    expect(await storedNames()).toEqual(storedAtFirst);
    expect((await status()).migrations).toMatchObject([{ reversed: true, state: "finished", done: 3, skipped: 0 }]);
  });

  test("keeps a strike, and catches a token that took the old name late", async () => {
    config.rename("run_job", "play_job", "retry_job");
    await reload();
    // Its owner renames by hand before the migration comes, and asks for more.
    await edit(struck, "read_job", "play_job", "retry_job", "delete_job");
    await approve(struck);
    await work();
    expect(await verdict(struck, "erase_job", "strict")).toBe("allowed");
    expect(await verdict(struck, "retry_job", "strict")).toBe("policy_violation");

    // `issue` still has the catalog that the app started with.
    const late = await app.issue("dev", everywhere("run_job"));
    app.clock.now = new Date(app.clock.now.getTime() + 6000);
    await work();
    expect(await namesOf(late)).toEqual(["play_job", "retry_job"]);
  });

  test("may keep the old name, which then gives up its part with nobody losing it", async () => {
    config.rename("update_job", "update_job", "cancel_job");
    config.write({ [`${JOB}/run.yml`]: null });
    await reload();
    const meanwhile = await create("update_job");
    await work();
    const before = await verdicts([...all, meanwhile]);
    config.write({ [`${JOB}/update.yml`]: bundle("update_job", ["unschedule_job"]), "authz/migrations": null });
    await reload();
    expect(await verdicts([...all, meanwhile])).toEqual(before);
    expect(await verdict(meanwhile, "cancel_job")).toBe("allowed");
    expect(await verdict(legacy, "cancel_job", "barred")).toBe("policy_violation");
  });
});

describe("a reload", () => {
  test("of a broken catalog is refused, and says why", async () => {
    const { version } = await status();
    config.write({ [`${JOB}/read.yml`]: "name: [" });
    const reply = await app.call("POST /api/v1/admin/catalog/reload", { headers: root });
    expect([reply.status, reply.body.reason]).toEqual([422, "catalog_refused"]);
    expect(await verdict(struck, "read_job")).toBe("allowed");
    expect(await status()).toMatchObject({
      version,
      nodes: [{ refusal: { problems: [{ file: `${JOB}/read.yml` }] } }],
    });
  });

  test("that drops names leaves them granting nothing and breaking nothing, and rules forbidding", async () => {
    await ok("PUT /api/v1/groups/barred/rules", { forbidden_permissions: ["read_job", "delete_job"] });
    await ok("POST /api/v1/admin/tokens/reviews", { token_ids: [struck.id] });
    config.write({
      [`${JOB}/read.yml`]: null,
      [`${JOB}/delete.yml`]: null,
      [`${JOB}/purge.yml`]: bundle("purge_job", ["erase_job"]),
      "authz/migrations/hasty.yml": { from: "delete_job", to: "purge_job" },
    });
    await reload();
    await work();
    expect(await verdict(struck, "read_job")).toBe("missing_permission");
    expect(await verdict(struck, "erase_job")).toBe("missing_permission");
    expect(await verdict(legacy, "erase_job", "barred")).toBe("policy_violation");
    expect(await status()).toMatchObject({ nodes: [{ refusal: null }], migrations: [{ state: "retired" }] });
    expect(await ok("GET /api/v1/admin/catalog/vanished")).toMatchObject({
      names: [
        { name: "delete_job", tokens: 1, renamed_to: ["purge_job"] },
        { name: "read_job", tokens: 1, renamed_to: null },
      ],
      rules: [{ path: "barred", names: ["delete_job", "read_job"] }],
    });
    expect(await ok("GET /api/v1/admin/catalog/vanished_tokens")).toMatchObject([
      { id: struck.id, username: "dev", vanished: ["delete_job", "read_job"] },
    ]);

    const reading = app.services.routes.filter(({ method, path }) => method === "GET" && !/sso|:\w+.*:/.test(path));
    let answered = 0;
    for (const { base, path } of reading) {
      const url = base + path.replace(/:\w+/, path.includes("groups/:") ? strict : struck.id);
      for (const [headers, query] of [
        [dev, ""],
        [root, ""],
        [root, `?group_id=${strict}`],
        [root, `?tree=${strict}`],
      ]) {
        const { status } = await app.call(`GET ${url}${query}`, { headers });
        expect(status, url + query).toBeLessThan(500);
        if (status === 200) answered += 1;
      }
    }
    expect(answered).toBeGreaterThan(60);
    await edit(struck, "read_job", "delete_job", "play_job");
  });

  test("that brings a name back says so in the history of each token that held it then, once", async () => {
    config.write({ [`${JOB}/read.yml`]: bundle("read_job", ["read_job"]) });
    const { version } = await reload();
    await edit(pending, "read_job");
    await work();
    await reload();
    await work();
    expect(await eventsOf(struck, "token.widened_by_catalog")).toEqual([
      { through: ["read_job"], gained: ["read_job"], catalogVersion: version },
    ]);
    expect((await status()).loads[0]).toMatchObject({ version, widened_tokens: 1, counting: false });
  });

  test("leaves a request under way its own catalog, and a migration waits for it", async () => {
    const body = new TransformStream();
    const slow = app.call("POST /api/v1/check", {
      token: pending.token,
      headers: { "Content-Type": "application/json" },
      body: body.readable,
    });
    config.rename("read_job", "inspect_job");
    await reload();
    await work();
    expect((await status()).migrations).toContainEqual(expect.objectContaining({ from: "read_job", state: "waiting" }));

    const asked = { permissions: ["read_job"], boundary: { type: "project", id: "open/app" } };
    await new Blob([JSON.stringify(asked)]).stream().pipeTo(body.writable);
    expect((await slow).body.allowed).toBe(true);
    await work();
    expect(await namesOf(pending)).toEqual(["inspect_job"]);
  });

  test("follows a change of the files, when it is told to watch", async () => {
    node.reloadOnChange();
    config.write({ [`${JOB}/play.yml`]: null });
    await node.report();
    expect(await verdict(approved, "play_job")).toBe("missing_permission");
  });
});
