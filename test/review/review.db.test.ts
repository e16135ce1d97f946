import { parse } from "csv-parse/sync";
import { eq, sql } from "drizzle-orm";
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { createApi } from "@/lib/api/app";
import { INSTALL_GUARDS } from "@/lib/db/open-guards";
import { users } from "@/lib/db/schema/directory";
import { tokenScopes } from "@/lib/db/schema/tokens";
import { decisionCounts } from "@/lib/db/schema/usage";
import { auditBatches } from "@/lib/governance/audit-search";
import { select } from "@/lib/review/filter";
import { inventoryBatches } from "@/lib/review/inventory";
import { openLens } from "@/lib/review/lens";
import { FINDINGS, TOKEN_BREADTHS } from "@/lib/review/options";
import { assembleRuntime } from "@/lib/server/runtime";
import { DecisionLog } from "@/lib/usage/decision-log";
import { ORIGIN, startApp } from "@/test/support/app";
import { historyOfOne, PASSWORD, withBrokenAudit } from "@/test/support/team";

const app = await startApp();
const { db } = app;
const START = app.clock.now;
const [API, WEB, KEYS] = ["acme/platform/api", "acme/web", "vault/keys"];
await app.import({
  users: [
    { username: "root", admin: true, password: PASSWORD },
    { username: "owner", password: PASSWORD },
    { username: "dev", password: PASSWORD },
    ...["lead", "guest", "stranger", "leaver"].map((username) => ({ username })),
  ],
  groups: [
    { path: "acme", members: { owner: "owner", dev: "maintainer", guest: "guest", leaver: "developer" } },
    { path: "acme/platform", members: { lead: "owner" } },
    { path: "vault", members: { dev: "owner", stranger: "developer" } },
  ],
  projects: [API, WEB, KEYS, "dev/notes"].map((path) => ({ path })),
});
const as = {};
for (const name of ["root", "owner", "dev"]) as[name] = { headers: await app.signIn(name, PASSWORD) };
const YEAR = { expires_at: "2031-06-01" };
as.lead = { token: await app.token("lead", [{ at: "acme/platform", permissions: ["read_token_inventory"] }], YEAR) };
afterAll(() => app.close());
afterEach(() => Object.assign(app.clock, { now: START }));

const daysOn = (days) => Object.assign(app.clock, { now: new Date(START.getTime() + days * 86_400_000) });
const at = (path, ...permissions) => ({ at: path, permissions });
const issue = (name, owner, grant, more) => app.issue(owner, grant, { name, ...YEAR, ...more });
const get = (who, path, query = {}) => app.call(`GET /api/v1/admin/${path}?${new URLSearchParams(query)}`, as[who]);
const post = (who, path, body) => app.call(`POST /api/v1${path}`, { ...as[who], body });
const ACME = { group_id: "acme" };

async function list(who, query) {
  const { status, body } = await get(who, "tokens", { per_page: 100, ...query });
  expect(status, JSON.stringify(body)).toBe(200);
  return body;
}
const names = async (who, query) => (await list(who, query)).map(({ name }) => name).sort();
const one = async (who, search, query) => (await list(who, { search, ...query }))[0];
const check = (token, permission, path) =>
  app.call("POST /api/v1/check", {
    token,
    body: { permissions: [permission], boundary: { type: "project", id: path } },
  });

async function regrant({ id }, ...scopes) {
  const granular_scopes = [];
  for (const { at: path, ...scope } of scopes) {
    const place = path && (await app.place(path));
    granular_scopes.push(
      place ? { access: "selected_memberships", [`${place.type}_ids`]: [place.id], ...scope } : scope,
    );
  }
  const reply = await app.call(`PATCH /api/v1/tokens/${id}`, { ...as.dev, body: { granular_scopes } });
  expect(reply.status, JSON.stringify(reply.body)).toBe(200);
}

describe("the inventory", async () => {
  await issue("inv direct", "dev", [at(API, "push_code")], { expires_at: "2030-06-20" });
  await issue("inv parent", "dev", [at("acme", "push_code")]);
  await issue("inv all", "dev", [{ access: "all_memberships", permissions: ["push_code"] }]);
  await issue("inv legacy", "dev", "write_repository");
  await issue("inv guest", "guest", "api");
  await issue("inv stranger", "stranger", "api");
  await issue("inv sibling", "dev", [at(WEB, "push_code")]);
  await issue("inv bot", { botOf: API }, "write_repository");
  await issue("inv bot api", { botOf: "acme" }, "api");
  const reader = await issue("inv reader", "dev", [at(API, "read_job")]);
  const paused = await issue("inv paused", "dev", [at(API, "push_code")]);
  await app.call(`PATCH /api/v1/tokens/${paused.id}`, { ...as.dev, body: { paused: true } });
  await check(reader.secret, "read_job", API);
  const PUSHERS = ["all", "bot", "direct", "legacy", "parent"];
  const short = async (who, query) => (await names(who, { search: "inv ", ...query })).map((name) => name.slice(4));

  test.each([
    [{ reaches: API, permission: "push_code" }, PUSHERS],
    [{ reaches: API, permission: "push_code", include_stopped: true }, [...PUSHERS, "paused"]],
    [{ reaches: API }, [...PUSHERS, "bot api", "guest", "reader"]],
    [{ reaches: "acme", permission: "push_code", below: true }, [...PUSHERS, "sibling"]],
    [{ reaches: "acme" }, ["bot api", "guest"]],
    [{ owner: "@GUEST" }, ["guest"]],
    [{ kind: "project" }, ["bot"]],
    [{ state: "paused" }, ["paused"]],
    [{ permission: "read_job", granular: true }, ["reader"]],
    [{ expires_before: "2030-06-21" }, ["direct"]],
    [{ last_used_after: "2030-06-15" }, ["reader"]],
    [{ last_used_before: "2030-06-14", permission: "read_job", owner: "dev" }, []],
    [{ search: "inv %" }, []],
  ])("%j keeps the same tokens for an admin and for the group's owner", async (query, expected) => {
    expect(await short("root", query)).toEqual(expected.toSorted());
    expect(await short("owner", { ...ACME, ...query })).toEqual(expected.toSorted());
  });

  test("says what role the owner has on the place, and leaves a stranger's token out of a group", async () => {
    expect(await one("root", "inv parent", { reaches: API })).toMatchObject({
      role: { title: "Maintainer" },
      granular_scopes: [{ path: "acme", matches: true }],
    });
    expect(await short("root", { owner: "stranger" })).toEqual(["stranger"]);
    expect(await short("owner", { ...ACME, owner: "stranger" })).toEqual([]);
  });

  test("is paged, and exported in batches that miss nothing", async () => {
    const query = { search: "inv ", sort: "name_asc", per_page: 4 };
    const { headers, body } = await get("root", "tokens", { ...query, page: 3 });
    expect([headers.get("x-total"), body.map(({ name }) => name)]).toEqual([
      "11",
      ["inv reader", "inv sibling", "inv stranger"],
    ]);
    expect((await get("root", "tokens", { ...query, page: 9 })).headers.get("x-total")).toBe("11");
    const lens = await openLens(db, app.catalog, null, START);
    const exported = [];
    for await (const batch of inventoryBatches(db, lens, await select(db, lens, { search: "inv " }), 4))
      exported.push(...batch.map(({ name }) => name));
    expect(exported.sort()).toEqual(await names("root", { search: "inv " }));
  });

  test.each([
    [{ permission: "fly" }, 400, "permission"],
    [{ reachs: API }, 400, "reachs"],
    [{ state: "odd" }, 400, "state"],
    [{ expires_before: "soon" }, 400, "expires_before"],
    [{ reaches: "no/where" }, 404, "reaches"],
  ])("refuses %j, naming the field", async (query, status, field) => {
    expect(await get("root", "tokens", query)).toMatchObject({ status, body: { field } });
  });

  test("exports a file that a spreadsheet reads as text", async () => {
    const odd = ["=1+1", "+1", "-1", "@SUM(A1)", 'a,"b"\nc', "é;=2"];
    for (const name of odd) await issue(name, "leaver", [at(WEB, "read_project")], { description: "=HYPERLINK(1)" });
    const response = await createApi(app.services).fetch(
      new Request(`${ORIGIN}/api/v1/admin/tokens.csv?owner=leaver`, as.root),
    );
    const bytes = Buffer.from(await response.arrayBuffer());
    expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    const rows = parse(bytes, { bom: true, columns: true, record_delimiter: "\r\n" });
    expect(rows.map(({ name }) => name)).toEqual(["'=1+1", "'+1", "'-1", "'@SUM(A1)", 'a,"b"\nc', "é;=2"]);
    expect(rows[0]).toMatchObject({ description: "'=HYPERLINK(1)", owner: "leaver", grant: `${WEB}: read_project` });
    expect((await get("root", "audit_events", { action: "inventory.exported" })).body[0].after).toEqual({
      owner: "leaver",
    });
  });
});

describe("a group", () => {
  test("sees nothing change when a token's other parts do", async () => {
    const token = await issue("split", "dev", [at(API, "read_job")]);
    await issue("split legacy", "dev", "read_repository,read_user");
    const queries = [
      {},
      { sort: "last_used_desc" },
      { permission: "delete_label" },
      { permission: "read_user" },
      { last_used_after: "2030-06-01" },
      { denied_on: "2030-06-15" },
      { attention: true },
      { finding: "stale_permission" },
      { breadth: "groups" },
    ];
    async function everything() {
      const replies = [await get("owner", "overview", ACME), await get("owner", "tokens.csv", ACME)];
      for (const query of queries) replies.push(await get("owner", "tokens", { ...ACME, search: "split", ...query }));
      return replies.map(({ status, body, headers }) => [status, body, headers.get("x-total")]);
    }
    await post("owner", "/admin/tokens/reviews", { ...ACME, token_ids: [token.id] });
    const before = await everything();

    await regrant(
      token,
      at(API, "read_job"),
      at("vault", "delete_label"),
      { access: "user", permissions: ["read_user"] },
      { access: "personal_projects", permissions: ["delete_label"] },
    );
    await db.insert(tokenScopes).values({ tokenId: token.id, access: "instance", permissions: ["gone_away"] });
    expect((await check(token.secret, "delete_label", KEYS)).body.allowed).toBe(true);
    expect((await check(token.secret, "read_job", KEYS)).body.allowed).toBe(false);
    await post("root", "/admin/tokens/reviews", { token_ids: [token.id], note: "Holds the vault" });
    await post("dev", `/tokens/${token.id}/exclusions`, { group_id: "vault" });
    await issue("split elsewhere", "dev", [at(KEYS, "read_job")]);

    expect(await everything()).toEqual(before);
    expect(before[2][1].map(({ scopes }) => scopes)).toEqual([["read_repository"], ["granular"]]);
    expect(before[5][1]).toEqual([]);
    expect((await list("root", { search: "split", permission: "delete_label" }))[0]).toMatchObject({
      last_used_ips: ["203.0.113.7"],
      findings: [{ finding: "broad_destructive" }, { finding: "stale_permission" }],
      stops: [{ kind: "shut_out", group: { path: "vault" } }],
    });
  });

  test("is not shown that a token waits for approval of a part elsewhere", async () => {
    const token = await issue("waits", "dev", [at(API, "read_job")]);
    const rules = async (body) =>
      expect((await app.call("PUT /api/v1/admin/rules", { ...as.root, body })).status).toBe(200);
    await rules({ require_approval: true });
    onTestFinished(() => rules({ require_approval: null }));
    expect((await one("owner", "waits", ACME)).stops).toMatchObject([{ kind: "pending_approval", group: null }]);
    await post("root", `/tokens/${token.id}/approve`, {});
    await regrant(token, at(API, "read_job"), at(KEYS, "push_code"));
    expect((await one("root", "waits")).stops).toMatchObject([{ kind: "pending_approval" }]);
    expect((await one("owner", "waits", ACME)).stops).toEqual([]);
  });

  test("sees a scope on the group above as one on itself", async () => {
    await issue("above", "dev", [at("acme", "read_job"), at(WEB, "push_code")]);
    expect((await one("lead", "above", { group_id: "acme/platform" })).granular_scopes).toMatchObject([
      { path: "acme/platform", permissions: ["read_job"] },
    ]);
  });

  test("cannot tell a place outside it from none, nor read the instance", async () => {
    const [outside, absent] = [
      await get("owner", "tokens", { ...ACME, reaches: KEYS }),
      await get("owner", "tokens", { ...ACME, reaches: "x/y" }),
    ];
    expect([outside.status, outside.body]).toEqual([404, absent.body]);
    for (const path of ["tokens", "tokens.csv", "overview", "audit_events"])
      expect((await get("owner", path)).status).toBe(403);
    expect((await get("dev", "tokens", ACME)).status).toBe(403);
  });

  test("sees where a token is shut out, waits or breaks a rule, and no longer finds it by reach", async () => {
    const [out, long] = [
      await issue("stop out", "dev", [at(KEYS, "read_job")]),
      await issue("stop long", "dev", [at(KEYS, "read_job"), at(API, "read_job")]),
    ];
    const VAULT = { group_id: "vault" };
    const rules = (body) => app.call("PUT /api/v1/groups/vault/rules", { ...as.root, body });
    await post("dev", `/tokens/${out.id}/exclusions`, { ...VAULT, reason: "Not ours" });
    expect((await one("dev", "stop out", VAULT)).stops).toMatchObject([{ kind: "shut_out", why: "Not ours" }]);
    expect(await names("root", { search: "stop", reaches: KEYS })).toEqual(["stop long"]);

    await rules({ require_approval: true });
    expect((await one("dev", "stop long", VAULT)).stops).toMatchObject([
      { kind: "pending_approval", group: { path: "vault" } },
    ]);
    expect((await one("owner", "stop long", ACME)).stops).toEqual([]);
    expect(await names("root", { search: "stop", reaches: KEYS })).toEqual([]);
    expect((await post("root", `/tokens/${long.id}/approve`, VAULT)).status).toBeLessThan(300);
    expect(await one("dev", "stop", { ...VAULT, reaches: KEYS })).toMatchObject({ name: "stop long", stops: [] });

    await regrant(long, at(KEYS, "read_job", "push_code"), at(API, "read_job"));
    expect((await one("dev", "stop long", VAULT)).stops).toMatchObject([
      { kind: "pending_approval", why: expect.stringContaining("still works") },
    ]);
    expect(await names("root", { search: "stop", reaches: KEYS, permission: "read_job" })).toEqual(["stop long"]);
    expect(await names("root", { search: "stop", reaches: KEYS, permission: "push_code" })).toEqual([]);

    await rules({ require_approval: null, max_lifetime_days: 30 });
    expect((await one("dev", "stop long", VAULT)).stops).toMatchObject([
      { kind: "rule", why: expect.stringContaining("30 days") },
    ]);
    await rules({ max_lifetime_days: null });
  });
});

describe("bulk revocation", () => {
  const reason = "Left the company";
  const isLive = async ({ secret }) =>
    (await app.call("GET /personal_access_tokens/self", { token: secret })).status === 200;

  test("ends each token with its successors, and tells the owner why", async () => {
    const [first, second] = [await issue("bulk 1", "dev", "read_api"), await issue("bulk 2", "guest", "read_api")];
    const { body: successor } = await app.call(`POST /personal_access_tokens/${first.id}/rotate`, {
      ...as.dev,
      body: { overlap_seconds: 600 },
    });
    const body = { token_ids: [first.id, second.id], reason };
    expect((await post("root", "/admin/tokens/revoke", body)).body).toEqual({ revoked: body.token_ids });
    for (const token of [first, second, { secret: successor.token }]) expect(await isLive(token)).toBe(false);
    expect((await historyOfOne(db, "token", second.id))[0].event).toMatchObject({
      action: "token.revoked",
      after: { reason },
    });
    expect((await app.call(`GET /api/v1/pages/tokens/${first.id}`, as.dev)).body.history[0]).toMatchObject({
      words: reason,
      username: "root",
    });
    expect((await post("root", "/admin/tokens/revoke", body)).body).toEqual({ revoked: [] });
  });

  test("needs a reason, and is all or nothing", async () => {
    const token = await issue("bulk 3", "dev", "read_api");
    const revoke = (body) => post("root", "/admin/tokens/revoke", { token_ids: [token.id], reason, ...body });
    expect(await revoke({ reason: " " })).toMatchObject({ status: 400, body: { field: "reason" } });
    expect(await revoke({ token_ids: Array(101).fill(token.id) })).toMatchObject({
      status: 400,
      body: { field: "token_ids" },
    });
    expect(await revoke({ token_ids: [token.id, 999_999] })).toMatchObject({
      status: 404,
      body: { field: "token_ids" },
    });
    const silenced = vi.spyOn(app.services.log, "error").mockReturnValue();
    expect((await withBrokenAudit(db, revoke)).status).toBe(500);
    silenced.mockRestore();
    expect(await isLive(token)).toBe(true);
  });

  test("by a group reaches only the bots of its tree", async () => {
    const own = await issue("bulk own", { botOf: API }, "read_api");
    const others = [
      await issue("bulk 4", "dev", "api"),
      await issue("bulk 5", { botOf: KEYS }, "api"),
      await issue("bulk 6", { botOf: "acme" }, "api"),
    ];
    const revoke = (...tokens) =>
      post("owner", "/groups/acme%2Fplatform/tokens/revoke", { token_ids: tokens.map(({ id }) => id), reason });
    for (const other of others)
      expect([(await revoke(own, other)).status, await isLive(other), await isLive(own)]).toEqual([404, true, true]);
    expect([(await revoke(own)).status, await isLive(own)]).toEqual([200, false]);
  });
});

describe("findings", () => {
  const found = async (name, ...rest) =>
    Object.fromEntries(
      (await one(...(rest.length ? rest : ["root", name]))).findings.map(({ finding, why }) => [finding, why]),
    );

  test("each says why, and a narrow token has none", async () => {
    await issue("f legacy", "dev", "api");
    await issue("f broad", "dev", [at("acme", "delete_label")]);
    await issue("f narrow", "dev", [at(API, "delete_label"), at("acme", "read_job")]);
    await issue("f blocked", "leaver", [at(API, "read_job")]);
    const stale = await issue("f stale", "dev", [at(API, "read_job")]);
    await db
      .update(tokenScopes)
      .set({ permissions: ["read_job", "gone_away"] })
      .where(eq(tokenScopes.tokenId, stale.id));
    await db.update(users).set({ blocked: true }).where(eq(users.username, "leaver"));
    expect(await found("f legacy")).toEqual({ legacy_api: expect.stringContaining("api") });
    expect(await found("f broad")).toEqual({ broad_destructive: "It holds Label: Delete on everything in acme." });
    expect(await found("f blocked")).toEqual({ owner_blocked: expect.stringContaining("@leaver") });
    expect(await found("f stale")).toEqual({ stale_permission: expect.stringContaining("nothing: gone_away") });
    expect(await found("f narrow")).toEqual({});

    const assignable = new Map(app.catalog.assignable);
    assignable.set("read_job", { ...assignable.get("read_job"), deprecated: true, offered: false });
    const api = createApi({ ...app.services, catalog: { ...app.catalog, assignable } });
    const { body } = await app.call("GET /api/v1/admin/tokens?search=f+narrow", { ...as.root, api });
    expect(body[0].findings).toEqual([
      { finding: "stale_permission", why: "Deprecated, and still working: read_job." },
    ]);
  });

  test("unused starts at 90 days, and for a group counts only use in its tree", async () => {
    const { secret } = await issue("f idle", "dev", [at(API, "read_job"), at(KEYS, "read_job")]);
    daysOn(89);
    expect(await found("f idle")).toEqual({});
    daysOn(90);
    expect(await found("f idle")).toEqual({ unused: expect.stringContaining("never") });
    await check(secret, "read_job", KEYS);
    expect(await found("f idle")).toEqual({});
    expect(await found("", "owner", "f idle", ACME)).toEqual({ unused: expect.stringContaining("in this group") });
    await check(secret, "read_job", API);
    expect(await found("", "owner", "f idle", ACME)).toEqual({});
  });

  test("a review holds through narrowing and rotation, until the token widens or the time is up", async () => {
    let token = await issue("f review", "dev", [at("acme", "delete_label", "read_job")], {
      allowed_ips: ["10.0.0.0/8"],
    });
    const review = (more) => post("root", "/admin/tokens/reviews", { token_ids: [token.id], days: 5, ...more });
    const standing = async (...query) => {
      const { needs_attention, review: last } = await one(query[0] ?? "root", "f review", query[1]);
      return [needs_attention, last?.standing];
    };
    const limit = (allowed_ips) => app.call(`PATCH /api/v1/tokens/${token.id}`, { ...as.dev, body: { allowed_ips } });
    const { fingerprint } = await one("root", "f review");
    expect((await review({ fingerprints: [fingerprint] })).body).toEqual({ due_at: "2030-06-20T12:00:00.000Z" });
    expect((await historyOfOne(db, "token", token.id))[0].event.action).toBe("token.reviewed");
    expect(await standing()).toEqual([false, "holds"]);
    expect(await standing("owner", ACME)).toEqual([true, undefined]);

    await regrant(token, at("acme/platform", "delete_label"));
    await limit(["10.1.0.0/16"]);
    token = (await app.call(`POST /personal_access_tokens/${token.id}/rotate`, { ...as.dev, body: YEAR })).body;
    expect(await standing()).toEqual([false, "holds"]);
    await limit([]);
    expect(await standing()).toEqual([true, "widened"]);
    await limit(["10.1.0.0/16"]);
    await regrant(token, at("acme/platform", "delete_label"), at(KEYS, "read_job"));
    expect(await standing()).toEqual([true, "widened"]);
    expect((await review({ fingerprints: [fingerprint] })).status).toBe(409);

    await review();
    expect(await standing()).toEqual([false, "holds"]);
    daysOn(5);
    expect(await standing()).toEqual([true, "due"]);
    await review({ days: 365 });
    daysOn(100);
    expect(await standing()).toEqual([true, "new_finding"]);
  });

  test("a review's note is kept from the token's owner", async () => {
    const { id } = await issue("f noted", "dev", "api");
    await post("owner", "/admin/tokens/reviews", { ...ACME, token_ids: [id], note: "Ask about this" });
    expect((await one("owner", "f noted", ACME)).review).toMatchObject({ by: "owner", note: "Ask about this" });
    const { body } = await app.call(`GET /api/v1/pages/tokens/${id}`, as.dev);
    expect(body.history[0].action).toBe("token.reviewed");
    expect(JSON.stringify(body)).not.toContain("Ask about this");
  });

  test("a group cannot review a token that it does not see", async () => {
    const { id } = await issue("f far", "stranger", "api");
    expect(await post("owner", "/admin/tokens/reviews", { ...ACME, token_ids: [id] })).toMatchObject({
      status: 404,
      body: { field: "token_ids" },
    });
  });

  test.each([
    ["root", {}],
    ["owner", ACME],
  ])("each number in %s's overview is the total of the list that it links to", async (who, where) => {
    const { body } = await get(who, "overview", where);
    const total = async (query) =>
      Number((await get(who, "tokens", { ...where, state: "live", per_page: 1, ...query })).headers.get("x-total"));
    expect([body.findings.length, body.breadth.length]).toEqual([FINDINGS.length, TOKEN_BREADTHS.length]);
    expect([body.live, body.needs_attention]).toEqual([await total({}), await total({ attention: true })]);
    expect(body.expiries[0].count).toBeGreaterThan(0);
    for (const { count, ...query } of [...body.breadth, ...body.expiries.slice(0, 2)])
      expect(count).toBe(await total(query));
    for (const { count, finding } of body.findings) expect(count).toBe(await total({ finding, attention: true }));
  });
});

describe("decision counts", () => {
  async function countsOf({ lineageId }) {
    await app.services.decisions.flush();
    const rows = await db.select().from(decisionCounts).where(eq(decisionCounts.lineageId, lineageId));
    return Object.fromEntries(rows.map(({ outcome, count }) => [outcome, count]));
  }

  test("are exact for REST, GraphQL and check, and leave out what pages ask", async () => {
    daysOn(3);
    const token = await issue("counted", "dev", [at(API, "read_job")]);
    const jobs = (path) =>
      app.call(`GET /projects/${encodeURIComponent(path)}/jobs?search=private`, { token: token.secret });
    const graphql = (query) => app.call("POST /api/graphql", { token: token.secret, body: { query } });
    await Promise.all(Array.from({ length: 20 }, () => jobs(API)));
    await jobs(WEB);
    await graphql(`{ project(fullPath: "${WEB}") { name } }`);
    await graphql(`{ project(fullPath: "${API}") { name description } }`);
    await check(token.secret, "push_code", API);
    await check(token.secret, "read_job", KEYS);
    await app.call(`GET /api/v1/pages/tokens/${token.id}`, as.dev);
    await app.call(`DELETE /personal_access_tokens/${token.id}`, as.dev);
    await jobs(API);
    await check(token.secret, "read_job", API);

    const onDay = async (...args) => (await get(args[0], "overview", args[1])).body.denials.at(-1);
    expect(await onDay("root")).toEqual({ day: "2030-06-18", count: 7 });
    expect(await onDay("owner", ACME)).toEqual({ day: "2030-06-18", count: 4 });
    expect(await names("owner", { ...ACME, denied_on: "2030-06-18" })).toEqual(["counted"]);
    expect(await countsOf(token)).toMatchObject({ allowed: 20, missing_permission: 2, revoked: 2 });
  });

  test("are written by a running server unasked, and when it shuts down", async () => {
    const token = await issue("unasked", "dev", "read_api");
    const database = { db, close: async () => {} };
    const node = await assembleRuntime(app.settings, { ...app.services, problems: [] }, database, () => START);
    const saved = async () =>
      (await db.select().from(decisionCounts).where(eq(decisionCounts.lineageId, token.lineageId)))[0]?.count;
    const call = () => app.call("GET /user", { token: token.secret, api: node.api });
    vi.useFakeTimers({ toFake: ["setInterval"] });
    node.services.decisions.start();
    await call();
    expect(await saved()).toBeUndefined();
    vi.advanceTimersByTime(2000);
    vi.useRealTimers();
    await expect.poll(saved).toBe(1);
    await call();
    await node.close();
    expect(await saved()).toBe(2);
  });

  test("outlast a failed write, stay within their capacity, are saved on closing, and are pruned", async () => {
    const token = await issue("batched", "dev", "read_api");
    const [onFailure, onDropped] = [vi.fn(), vi.fn()];
    const log = new DecisionLog({ db, clock: () => app.clock.now, onFailure, onDropped, capacity: 2 });
    const note = (reason) =>
      log.note({ tokenId: token.id, boundary: null, decision: { allowed: false, reason }, at: app.clock.now });
    for (const reason of ["paused", "expired", "revoked", "paused"]) note(reason);
    await log.flush({ execute: () => Promise.reject(new Error("down")) });
    expect([onFailure.mock.calls.length, onDropped.mock.calls]).toEqual([1, [[1]]]);
    note("paused");
    await log.close();
    expect(await countsOf(token)).toEqual({ paused: 3, expired: 1 });
    daysOn(121);
    note("rate_limited");
    await log.flush();
    expect(await countsOf(token)).toEqual({ rate_limited: 1 });
  });
});

describe("the audit log", () => {
  test.each(["update audit_events set action = 'x'", "delete from audit_events", "truncate audit_events"])(
    "refuses %s",
    async (statement) => {
      await expect(db.execute(sql.raw(statement))).rejects.toMatchObject({
        cause: { message: expect.stringContaining("append-only") },
      });
    },
  );

  test("gets its guard back at the next start", async () => {
    await db.execute(sql`alter table audit_events disable trigger audit_events_append_only`);
    for (const _ of [1, 2]) await db.execute(sql.raw(INSTALL_GUARDS));
    await expect(db.execute(sql`delete from audit_events`)).rejects.toMatchObject({ cause: { code: "23001" } });
  });

  test("names the actor, whom they acted as, the token and the address, and finds and exports by each", async () => {
    daysOn(2);
    const [sudo, target] = [await issue("=sudo", "root", "api,sudo"), await issue("audited", "dev", "read_api")];
    await app.call(`PATCH /api/v1/tokens/${target.id}`, {
      token: sudo.secret,
      headers: { Sudo: "dev" },
      address: "198.51.100.9",
      body: { name: "100%_renamed" },
    });
    const expected = {
      action: "token.edited",
      actor: { username: "root" },
      acted_as: { username: "dev" },
      token: { id: sudo.id, name: "=sudo" },
      address: "198.51.100.9",
      target: { type: "token", id: target.id, name: "100%_renamed" },
      before: { name: "audited" },
      after: { name: "100%_renamed" },
    };
    for (const query of [
      { address: "198.51.100.9" },
      { search: "EDITED 100%_" },
      { token_id: sudo.id, action: "token.edited" },
      { token_id: target.id, actor: "root" },
      { actor: "dev", action: "token", created_after: "2030-06-17", created_before: "2030-06-18" },
    ])
      expect((await get("root", "audit_events", query)).body, JSON.stringify(query)).toMatchObject([expected]);
    const { body } = await get("root", "audit_events.csv", { address: "198.51.100.9" });
    expect(parse(body, { columns: true })).toMatchObject([
      { actor: "root", acted_as: "dev", token: "'=sudo", before: '{"name":"audited"}' },
    ]);
  });

  test("is exported in batches that miss and repeat nothing", async () => {
    const ids = [];
    for await (const batch of auditBatches(db, {}, 25)) ids.push(...batch.map(({ event }) => event.id));
    const total = Number((await get("root", "audit_events")).headers.get("x-total"));
    expect([ids.length, new Set(ids).size, total > 50]).toEqual([total, total, true]);
  });
});
