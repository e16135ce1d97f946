import { parse } from "csv-parse/sync";
import { eq, sql } from "drizzle-orm";
import { describe, expect, test, vi } from "vitest";
import { INSTALL_GUARDS } from "@/lib/db/open-guards";
import { decisionCounts } from "@/lib/db/schema/usage";
import { auditBatches } from "@/lib/governance/audit-search";
import { assembleRuntime } from "@/lib/server/runtime";
import { DecisionLog } from "@/lib/usage/decision-log";
import { ACME, API, app, as, at, check, daysOn, db, get, issue, KEYS, names, START, WEB } from "./company";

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
      log.note({ lineageId: token.lineageId, boundary: null, decision: { allowed: false, reason }, at: app.clock.now });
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
    // Several statements, which the embedded engine takes only through `exec`.
    for (const _ of [1, 2]) await (db.$client.exec ?? db.$client.query).call(db.$client, INSTALL_GUARDS);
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
    for (let i = 0; i < 30; i++) await issue(`filler ${i}`, "dev", "read_user");
    const ids = [];
    for await (const batch of auditBatches(db, {}, 25)) ids.push(...batch.map(({ event }) => event.id));
    const total = Number((await get("root", "audit_events")).headers.get("x-total"));
    expect([ids.length, new Set(ids).size, total > 50]).toEqual([total, total, true]);
  });
});
