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
  DOCK,
  everywhere,
  graphql,
  id,
  JOBS,
  jobs,
  later,
  page,
  pipelines,
  use,
  WEB,
} from "./world";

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

test("nor does the order of its denials tell it the role", async () => {
  async function reasonsAfter(path) {
    const token = await app.issue("dev", [{ access: "user", permissions: ["read_personal_access_token"] }]);
    await use(token, "GET /user");
    await use(token, `PUT /projects/{${path}}`);
    return (await use(token, "GET /api/v1/tokens/self/advice")).body.denied.map(({ reason }) => reason);
  }
  for (const path of [WEB, DOCK]) expect(await reasonsAfter(path)).toEqual(["missing_permission", "outside_boundary"]);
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
