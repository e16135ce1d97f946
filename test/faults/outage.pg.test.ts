import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { MOST_IN_FLIGHT } from "@/lib/server/traffic";
import { runSql } from "@/test/support/postgres";
import { startRelay } from "@/test/support/relay";
import { startServer } from "@/test/support/server-process";
import { emptyStorage } from "@/test/support/storage";
import { PASSWORD } from "@/test/support/team";
import { CHECK, CLONE, METRICS_TOKEN, metric, openBeside, populate, signIn, until } from "./installation";

// Two nodes on one database. `node` reaches it through the relay, under a memory cap; `other` reaches it directly.

const world = {};
const SELF = "/api/v4/personal_access_tokens/self";

beforeAll(async () => {
  const storage = await emptyStorage();
  const relay = await startRelay(storage.env.DATABASE_URL);
  const env = { ...storage.env, SCOPEWRIGHT_METRICS_TOKEN: METRICS_TOKEN, SCOPEWRIGHT_LOG_LEVEL: "info" };
  Object.assign(world, { storage, relay, sql: async (text) => (await runSql(env.DATABASE_URL, text)).rows });

  // The lock is held until both wait for it, so that they do start at the same moment.
  const gate = world.sql(`do $$ begin
    perform pg_advisory_lock(hashtext('scopewright.migrate'));
    for i in 1..1200 loop
      exit when (select count(*) from pg_locks where locktype = 'advisory' and not granted
        and database = (select oid from pg_database where datname = current_database())) = 2;
      if i = 1200 then raise 'The nodes did not both wait for the lock'; end if;
      perform pg_sleep(0.05);
    end loop;
  end $$`);
  const behindRelay = { ...env, DATABASE_URL: relay.url, SCOPEWRIGHT_DATABASE_TIMEOUT: "2" };
  await Promise.all([
    gate,
    startServer(behindRelay, { nodeFlags: ["--max-old-space-size=256"] }).then((node) => (world.node = node)),
    startServer(env).then((other) => (world.other = other)),
  ]);
  world.app = await openBeside(storage.env);
  world.token = await populate(world.app);
  world.session = await signIn(world.other);
});

afterAll(async () => {
  await Promise.all([world.node?.stop("SIGKILL"), world.other?.stop("SIGKILL"), world.app?.close()]);
  world.relay.stop();
  world.storage.remove();
});

/** Every way in that needs the database, with the status that it has while all is well. */
function doors() {
  const { token, session } = world;
  return [
    [200, `GET ${SELF}`, { token }],
    [200, "POST /api/v1/check", { token, body: CHECK }],
    [200, "GET /api/v1/forward-auth/git", { token, headers: CLONE }],
    [200, "POST /api/graphql", { token, body: { query: "{ currentUser { username } }" } }],
    [200, "GET /api/v1/admin/tokens.csv", { token }],
    [200, "GET /api/v1/session", { headers: { Cookie: session.Cookie } }],
    [204, "POST /api/v1/session", { body: { login: "root", password: PASSWORD } }],
    [200, "GET /tokens", { headers: { Cookie: session.Cookie } }],
    [200, "GET /api/ready"],
  ];
}

const knock = ([, ...call]) => world.node.call(...call);

async function expectEveryDoorShut() {
  // Four of each is more than the pool holds, so some wait for a connection.
  const all = doors().flatMap((door) => [door, door, door, door]);
  const replies = await Promise.all(all.map(knock));
  expect(replies.map(({ status, headers }, i) => `${all[i][1]} ${status} ${headers["retry-after"]}`)).toEqual(
    all.map(([, line]) => `${line} 503 5`),
  );
  expect((await world.node.call("GET /api/health")).status).toBe(200);
}

async function expectRecovery() {
  for (const door of doors()) await until(`${door[1]} works`, async () => (await knock(door)).status === door[0]);
  await until("nothing waits", async () => (await metric(world.node, "scopewright_requests_in_flight")) === 1);
}

/** Keeps checks of a revoked token in flight. Stopping it gives the set of their outcomes. */
async function startLoad() {
  const token = await world.app.token("dev", "api");
  await world.other.call(`DELETE ${SELF}`, { token });
  const outcomes = new Set();
  const load = { on: true };
  onTestFinished(() => Object.assign(load, { on: false }));
  const workers = Array.from({ length: 4 }, async () => {
    while (load.on) {
      const { status, body } = await world.node.call("POST /api/v1/check", { token, body: CHECK });
      outcomes.add(`${status} ${body.reason}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  });
  await until("the load has begun", () => outcomes.size > 0);
  return async () => {
    load.on = false;
    await Promise.all(workers);
    return [...outcomes].sort();
  };
}

test("two nodes that start at once on an empty database migrate it once", async () => {
  const journal = readFileSync(new URL("../../lib/db/migrations/meta/_journal.json", import.meta.url), "utf8");
  expect(await world.sql("select from drizzle.__drizzle_migrations")).toHaveLength(JSON.parse(journal).entries.length);
  await expectRecovery();
});

test("while PostgreSQL is stopped every door is a 503, and afterwards all work again", async () => {
  const stopLoad = await startLoad();
  world.relay.stop();
  await expectEveryDoorShut();
  await world.relay.resume();
  await expectRecovery();
  expect(await stopLoad()).toEqual(["200 revoked", "503 unavailable"]);
});

test("so too while it is stalled, in the middle of a transaction, and its connections never come back", async () => {
  const stopLoad = await startLoad();
  const victim = await world.app.issue("dev", "api");
  const revoke = (server) => server.call(`DELETE /api/v4/personal_access_tokens/${victim.id}`, { token: world.token });
  world.relay.stallOn('insert into "audit_events"');
  const revocation = revoke(world.node);
  await until("the revocation has stalled", world.relay.isStalled);
  await expectEveryDoorShut();
  expect((await revocation).status).toBe(503);

  world.relay.unstall();
  await expectRecovery();
  expect(await stopLoad()).toEqual(["200 revoked", "503 unavailable"]);
  world.orphan = { victim, revoke };
});

test("a flood during a stall is shed, and never more than the limit waits", async () => {
  const { node, relay, token } = world;
  const count = MOST_IN_FLIGHT.api + 500;
  relay.stall();
  // Pipelined, so that they all arrive before the first times out.
  const one = `GET ${SELF} HTTP/1.1\r\nHost: localhost\r\nPrivate-Token: ${token}\r\n\r\n`;
  const sockets = Array.from({ length: 50 }, () => connect(new URL(node.url).port, "127.0.0.1").setEncoding("utf8"));
  const received = sockets.map(() => "");
  for (const [i, socket] of sockets.entries())
    socket.on("data", (text) => (received[i] += text)).write(one.repeat(count / sockets.length));
  const statuses = () => received.join().match(/HTTP\/1\.1 \d+/g) ?? [];
  await until("all are answered", () => statuses().length === count);
  for (const socket of sockets) socket.destroy();

  expect(new Set(statuses())).toEqual(new Set(["HTTP/1.1 503"]));
  expect(await metric(node, 'scopewright_requests_total{operation="shed"')).toBeGreaterThan(0);
  relay.unstall();
  await expectRecovery();
  // Nor does the log grow with the flood.
  expect(node.logLines().some(({ dropped }) => dropped > 0)).toBe(true);
});

test("the stalled revocation did not happen, and its locks do not outlive it", async () => {
  const { victim, revoke } = world.orphan;
  expect((await world.node.call(`GET ${SELF}`, { token: victim.secret })).status).toBe(200);
  await until("the other node can revoke it", async () => (await revoke(world.other)).status === 204);
  expect((await world.node.call(`GET ${SELF}`, { token: victim.secret })).body.reason).toBe("revoked");
});

test("no line of the log holds a credential", () => {
  const { node, token, session } = world;
  expect(node.logLines().filter(({ msg, requestId }) => msg === "request failed" && requestId).length).toBeGreaterThan(
    9,
  );
  for (const secret of [token, PASSWORD, session.Cookie.match(/=(\w+)/)[1]])
    expect(node.output.stderr).not.toContain(secret);
});
