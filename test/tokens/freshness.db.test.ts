import { sql } from "drizzle-orm";
import pg from "pg";
import { describe, expect, inject, onTestFinished, test, vi } from "vitest";
import { MOST_MEMBERSHIPS } from "@/lib/db/access-function";
import { pruneChanges } from "@/lib/db/change-log";
import { INSTALL_GUARDS } from "@/lib/db/open-guards";
import { lookUpPlace } from "@/lib/directory/look-up-place";
import { digestOf } from "@/lib/tokens/secret";
import { findToken } from "@/lib/tokens/token";
import { verifySecret } from "@/lib/tokens/verify";
import { sharedApp } from "@/test/support/team";

const app = sharedApp();
const run = (text) => (app.db.$client.exec ?? app.db.$client.query).call(app.db.$client, text);
const known = ({ secret }) => app.services.access.token(digestOf(secret));

let made = 0;
/** A new user, group, project and token, all of which this node remembers. */
async function remembered() {
  const name = `n${++made}`;
  await app.import({
    users: [{ username: name }],
    groups: [{ path: `${name}-group`, members: { [name]: "developer" } }],
    projects: [{ path: `${name}-group/app` }],
  });
  const project = await app.place(`${name}-group/app`);
  const token = await app.issue(name, [{ at: project.fullPath, permissions: ["read_job"] }]);
  const outcome = async () => {
    const reply = await app.call(`GET /probe/${encodeURIComponent(project.fullPath)}/jobs`, { token: token.secret });
    return reply.status === 200 ? "allowed" : reply.body.reason;
  };
  expect(await outcome()).toBe("allowed");
  const ids = { T: token.id, L: token.lineageId, U: token.userId, P: project.id, G: project.parentId };
  return { token, project, outcome, fill: (text) => text.replace(/\$([A-Z])/g, (_, key) => ids[key]) };
}

const REVOKE = "update tokens set revoked_at = now() where id = $T";

test.each([
  [REVOKE, "revoked"],
  ["update tokens set paused = true where id = $T", "paused"],
  ["update tokens set expires_on = '2020-01-01' where id = $T", "expired"],
  ["update tokens set allowed_ips = '{10.0.0.0/8}' where id = $T", "ip_not_allowed"],
  ["update tokens set rate_limit_per_minute = 0 where id = $T", "rate_limited"],
  ["update tokens set digest = 'other' where id = $T", "unknown_token"],
  ["update tokens set legacy_scopes = '{read_user}' where id = $T", "missing_permission"],
  ["delete from tokens where id = $T", "unknown_token"],
  ["update token_scopes set permissions = '{read_label}' where token_id = $T", "missing_permission"],
  ["delete from token_scopes where token_id = $T", "outside_boundary"],
  ["truncate token_scopes", "outside_boundary"],
  ["insert into token_exclusions (lineage_id, group_id) values ($L, $G)", "policy_violation"],
  ["insert into token_rules (group_id, require_approval) values ($G, true)", "pending_approval"],
  ["update users set blocked = true where id = $U", "owner_blocked"],
  ["update memberships set access_level = 10 where user_id = $U", "role_too_low"],
  ["delete from memberships where user_id = $U", "not_found"],
  ["update places set full_path = 'elsewhere' where id = $P", "not_found"],
  ["update places set parent_id = null, ancestor_ids = '{}', owner_user_id = 1 where id = $P", "not_found"],
  ["delete from places where id = $P", "not_found"],
  [`set session_replication_role = replica; ${REVOKE}; reset session_replication_role`, "revoked"],
  [`begin; savepoint s; ${REVOKE}; release s; commit`, "revoked"],
  [`begin; ${REVOKE}; rollback`, "allowed"],
  [
    `alter table tokens disable trigger freshness_update; ${REVOKE};
     alter table tokens enable always trigger freshness_update`,
    "revoked",
  ],
  [`${REVOKE}; truncate freshness.changes`, "revoked"],
  // Each is more than the log, or one read of it, names one by one.
  [
    `insert into token_exclusions (lineage_id, group_id) select n, $G from generate_series($L + 2000, $L, -1) n`,
    "policy_violation",
  ],
  [
    `insert into freshness.changes (kind, ids) select 'user', '{0}' from generate_series(1, 3000); ${REVOKE}`,
    "revoked",
  ],
])("a remembered token follows: %s", async (statement, expected) => {
  const { outcome, fill } = await remembered();
  await run(fill(statement));
  expect(await outcome()).toBe(expected);
});

test("so it does when the instance's switches change, or an approval is taken away", async () => {
  const { outcome, fill } = await remembered();
  await run(`insert into instance_values values ('switches', '{"fineGrainedTokens": "off"}')`);
  expect(await outcome()).toBe("feature_disabled");
  await run(`delete from instance_values where key = 'switches'`);
  await run(fill("insert into token_rules (group_id, require_approval) values ($G, true)"));
  expect(await outcome()).toBe("pending_approval");
  const terms = `'{"grant": {"kind": "legacy", "scopes": ["api"], "tokenType": "personal"}, "allowedIps": [], "lifetimeDays": 400}'`;
  await run(
    fill(`insert into token_approvals (lineage_id, group_id, status, answered, approved, answered_at)
      values ($L, $G, 'approved', ${terms}, ${terms}, now())`),
  );
  expect(await outcome()).toBe("allowed");
  await run(fill("delete from token_approvals where lineage_id = $L"));
  expect(await outcome()).toBe("pending_approval");
});

test("a change holds although its note was pruned before this node read it", async () => {
  const { outcome, fill } = await remembered();
  await run(fill(REVOKE));
  // Twice, so that the first pruning's own note goes too.
  for (const _ of [1, 2]) await pruneChanges(app.db, 0);
  expect((await app.db.execute(sql`select kind from freshness.changes`)).rows).toEqual([{ kind: "pruned" }]);
  expect(await outcome()).toBe("revoked");
});

test("without its triggers a node trusts nothing that it remembers, until a start puts them back", async () => {
  const { token, outcome, fill } = await remembered();
  await run("drop trigger freshness_update on tokens");
  expect(await outcome()).toBe("allowed");
  await run(fill("update tokens set paused = true where id = $T"));
  expect(await outcome()).toBe("paused");
  await run(INSTALL_GUARDS);
  expect(await known(token)).toBe(await known(token));
});

test("a node forgets everything when the server's statistics start afresh, as they do after a crash", async () => {
  const { token } = await remembered();
  const before = await known(token);
  await run("select pg_stat_reset_shared('archiver')");
  expect(await known(token)).not.toBe(before);
});

test("neither its own use nor other people's changes make a token cold", async () => {
  const [mine, other] = [await remembered(), await remembered()];
  const before = await known(mine.token);
  await app.call("GET /probe/1/jobs", { token: mine.token.secret, address: "192.0.2.9" });
  await run(other.fill(`${REVOKE}; delete from memberships where user_id = $U; delete from places where id = $P`));
  await run("insert into instance_values values ('another key', '')");
  await pruneChanges(app.db, 600);
  expect(await known(mine.token)).toBe(before);
});

test("checks that arrive together share one read, and one that cannot be stored spoils nothing", async () => {
  const { token, project } = await remembered();
  const query = vi.spyOn(app.db.$client, "query");
  onTestFinished(() => query.mockRestore());
  const { access } = app.services;
  const found = await Promise.all([
    ...["a\0b", "\ud800", '"},{\\', "NULL"].map((value) =>
      access.place(token.userId, { type: "project", by: "path", value }),
    ),
    access.place(token.userId, { type: "project", by: "id", value: project.id }),
    ...Array.from({ length: 20 }, () => known(token)),
  ]);
  expect(found.map(Boolean)).toEqual([...Array(4).fill(false), ...Array(21).fill(true)]);
  expect(query).toHaveBeenCalledTimes(1);
});

test("a cold token brings the projects that it names, but a hidden place takes as many reads as an absent one", async () => {
  const [mine, other] = [await remembered(), await remembered()];
  const { access } = app.services;
  const query = vi.spyOn(app.db.$client, "query");
  onTestFinished(() => query.mockRestore());
  async function readsFor(by, value) {
    await run(mine.fill("update tokens set paused = false where id = $T; update places set name = name where id = $P"));
    await known(other.token);
    query.mockClear();
    const address = { type: "project", by, value };
    await known(mine.token);
    const place = await access.place(mine.token.userId, address);
    const reads = query.mock.calls.filter(([text]) => String(text).includes("freshness.read_")).length;
    expect(place).toEqual(await lookUpPlace(app.db, mine.token.userId, address));
    return reads;
  }
  await run(mine.fill("update places set external_id = 'mine' where id = $P"));
  expect(await readsFor("id", mine.project.id)).toBe(1);
  expect(await readsFor("path", mine.project.fullPath.toUpperCase())).toBe(1);
  expect(await readsFor("external_id", "mine")).toBe(1);
  expect(await readsFor("id", other.project.id)).toBe(2);
  expect(await readsFor("id", 999_999)).toBe(2);
});

test("a remembered place and role are those that the database gives, however many memberships there are", async () => {
  const { token, fill } = await remembered();
  await run(
    fill(`update places set external_id = 'same' where id in ($P, $G);
      insert into memberships (user_id, place_id, access_level) values ($U, $P, 20);
      insert into places (type, owner_user_id, ancestor_ids, full_path, name) values ('project', $U, '{}', 'Own/One', '')`),
  );
  const addresses = ["project", "group"].flatMap((type) => [
    ...["own/ONE", "acme/api", "acme", "nowhere", "many1", fill("$P")].map((value) => ({ type, by: "path", value })),
    ...[fill("$P"), fill("$G"), 0, "x"].map((value) => ({ type, by: "id", value })),
    ...["same", "SAME"].map((value) => ({ type, by: "external_id", value })),
  ]);
  async function compare() {
    await known(token);
    for (const address of [...addresses, ...addresses])
      expect(await app.services.access.place(token.userId, address)).toEqual(
        await lookUpPlace(app.db, token.userId, address),
      );
  }
  await compare();
  await run(
    fill(`with made as (insert into places (type, ancestor_ids, full_path, name)
        select 'group', '{}', 'many' || n, '' from generate_series(${2 * MOST_MEMBERSHIPS}, 1, -1) n returning id)
      insert into memberships (user_id, place_id, access_level) select $U, id, 40 from made`),
  );
  await compare();
});

test("a use that waits for its write is saved without another call", async () => {
  const { token } = await remembered();
  await verifySecret(app.services, token.secret, "192.0.2.1", app.clock.now);
  await verifySecret(app.services, token.secret, "192.0.2.2", app.clock.now);
  await expect
    .poll(async () => (await findToken(app.db, token.id)).lastUsedIps, { timeout: 30_000 })
    .toEqual(["192.0.2.2", "192.0.2.1", "203.0.113.7"]);
});

describe.runIf(inject("postgresUrl"))("beside an open transaction", () => {
  async function begin(statement) {
    const client = new pg.Client(app.settings.databaseUrl);
    await client.connect();
    onTestFinished(() => client.end());
    await client.query(`begin; ${statement}`);
    return () => client.query("commit");
  }

  test("a change that began first and commits last is not missed", async () => {
    const [slow, quick] = [await remembered(), await remembered()];
    const commit = await begin(slow.fill(REVOKE));
    await run(quick.fill(REVOKE));
    expect([await slow.outcome(), await quick.outcome()]).toEqual(["allowed", "revoked"]);
    await commit();
    expect(await slow.outcome()).toBe("revoked");
  });

  test("a use of a locked token waits for nothing, and is saved later", async () => {
    const { token, fill } = await remembered();
    const commit = await begin(fill("update tokens set name = 'held' where id = $T"));
    await app.call("GET /probe/1/jobs", { token: token.secret, address: "192.0.2.3" });
    await commit();
    await app.services.uses.caughtUp();
    expect((await findToken(app.db, token.id)).lastUsedIps[0]).toBe("192.0.2.3");
  });
});
