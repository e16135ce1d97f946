import { sql } from "drizzle-orm";
import fc from "fast-check";
import { beforeAll, expect, inject, test } from "vitest";
import { INSTALL_GUARDS } from "@/lib/db/open-guards";
import { mergeTally, talliedTokens } from "@/lib/db/token-tally";
import { keepHouse } from "@/test/support/housekeeping";
import { sharedApp } from "@/test/support/team";

const app = sharedApp();
const run = (text) => (app.db.$client.exec ?? app.db.$client.query).call(app.db.$client, text);
const inHours = (hours) => `'${new Date(app.clock.now.getTime() + hours * 3_600_000).toISOString()}'::timestamptz`;
const tallied = () => talliedTokens(app.db, sql`true`);
const counted = async () => (await app.db.execute(sql`select count(*)::integer from tokens`)).rows[0].count;

const admin = {};
beforeAll(async () => {
  Object.assign(admin, await app.issue("root", "api"));
});

const add = (count) => `
  insert into tokens (user_id, name, digest, last_four, legacy_scopes, expires_on)
  select ${admin.userId}, 'made', gen_random_uuid(), 'made', '{api}', ${inHours(0)}::date + n % 5 - 1
  from generate_series(1, ${count}) n`;

const CHANGES = [
  () => add(7),
  (some) => `update tokens set revoked_at = ${inHours(-1)} where ${some}`,
  (some) => `update tokens set revoked_at = ${inHours(-1)}, overlap_ends_at = ${inHours(1)} where ${some}`,
  (some) => `update tokens set revoked_at = ${inHours(-99)}, overlap_ends_at = ${inHours(-48)} where ${some}`,
  (some) => `update tokens set revoked_at = null, overlap_ends_at = null where ${some}`,
  (some) => `update tokens set successor_id = ${admin.id} where ${some}`,
  (some) => `update tokens set paused = not paused where ${some}`,
  (some) => `update tokens set expires_on = expires_on + 1 where ${some}`,
  (some) => `delete from tokens where ${some} and id % 2 = 0`,
  (some) => `begin; delete from tokens where ${some}; rollback`,
  () => `set session_replication_role = replica; ${add(3)}; reset session_replication_role`,
];

function lists() {
  const day = new Date(app.clock.now.getTime() + 2 * 86_400_000).toISOString().slice(0, 10);
  const either = ["", `expires_before=${day}`, `expires_after=${day}`];
  return [
    ...[...either, "state=active", "state=inactive", "revoked=true", "revoked=false"].map(
      (query) => `/api/v4/personal_access_tokens?${query}`,
    ),
    ...[...either, ...["live", "active", "paused", "revoked", "expired"].map((state) => `state=${state}`)].map(
      (query) => `/api/v1/admin/tokens?${query}`,
    ),
  ];
}

// Past the last page, so that the total cannot come from the page's own rows.
const totalOf = async (list) =>
  (await app.call(`GET ${list}&page=999`, { token: admin.secret })).headers.get("x-total");

test("after any changes, a total from the tally is the one that counting gives", async () => {
  await run(add(60));
  const steps = fc.sample(fc.tuple(fc.nat(CHANGES.length - 1), fc.nat(4), fc.boolean()), { seed: 9, numRuns: 48 });
  const seen = new Set();
  for (const [index, [change, rest, merges]] of steps.entries()) {
    await run(CHANGES[change](`id <> ${admin.id} and id % 5 = ${rest}`));
    if (merges) await mergeTally(app.db, app.clock.now);
    if (index % 12 < 11) continue;
    expect(await tallied()).toBe(await counted());
    for (const list of lists()) {
      // Every token is this user's, and the tally knows no owners.
      const total = await totalOf(`${list}&user_id=${admin.userId}`);
      expect(await totalOf(list), list).toBe(total);
      if (Number(total) > 0) seen.add(list);
    }
  }
  expect([...seen].sort()).toEqual(lists().sort());
});

test("only a list that asks nothing more takes its total from the tally", async () => {
  const real = await counted();
  const skew = (count) => `insert into tally.tokens (expires_on, paused, count) values ('2999-01-01', false, ${count})`;
  await run(skew(5000));
  expect(await totalOf("/api/v4/personal_access_tokens?")).toBe(String(real + 5000));
  expect(Number(await totalOf("/api/v1/admin/tokens?state=live"))).toBeGreaterThan(5000);
  for (const list of [
    "/api/v4/personal_access_tokens?search=made",
    "/api/v1/admin/tokens?granular=false",
    "/api/v1/admin/tokens?group_id=acme",
  ])
    expect(Number(await totalOf(list)), list).toBeLessThanOrEqual(real);
  await run(skew(-5000));
});

test("merging leaves one row for each state and day", async () => {
  for (let i = 0; i < 3; i++) await run(add(5));
  await keepHouse(app);
  const { rows } = await app.db.execute(sql`
    select count(*)::integer as all, count(distinct (expires_on, paused, overlap_ends_at, revoked_at, successor_id))::integer
      as different, bool_and(count > 0) as positive from tally.tokens`);
  expect(rows).toEqual([{ all: rows[0].different, different: rows[0].all, positive: true }]);
});

test.skipIf(inject("postgresUrl"))("the embedded engine gets back the room of deleted rows", async () => {
  const bytes = async () =>
    (await app.db.execute(sql`select pg_relation_size('recent_calls')::integer as n`)).rows[0].n;
  await run(`insert into recent_calls (lineage_id, token_id, at, operation, permissions, outcome)
    select 0, 0, now(), 'gone', '{}', 'allowed' from generate_series(1, 5000); delete from recent_calls`);
  expect(await bytes()).toBeGreaterThan(100_000);
  await keepHouse(app);
  expect(await bytes()).toBe(0);
});

test("once a trigger has been off, tokens are counted one by one until a start makes the tally anew", async () => {
  await run(`alter table tokens disable trigger tally_insert; ${add(4)};
    alter table tokens enable always trigger tally_insert`);
  expect(await tallied()).toBeNull();
  expect(await totalOf("/api/v4/personal_access_tokens?")).toBe(String(await counted()));
  await run(INSTALL_GUARDS);
  expect(await tallied()).toBe(await counted());
  await run("truncate tokens cascade");
  expect(await tallied()).toBe(0);
});
