import { parse } from "csv-parse/sync";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createApi } from "@/lib/api/app";
import { tokenScopes } from "@/lib/db/schema/tokens";
import { select } from "@/lib/review/filter";
import { inventoryBatches } from "@/lib/review/inventory";
import { openLens } from "@/lib/review/lens";
import { ORIGIN } from "@/test/support/app";
import { historyOfOne, withBrokenAudit } from "@/test/support/team";
import {
  ACME,
  API,
  app,
  as,
  at,
  check,
  db,
  get,
  issue,
  KEYS,
  list,
  names,
  one,
  post,
  regrant,
  START,
  WEB,
} from "./company";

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
