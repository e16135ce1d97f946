import { once } from "node:events";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openDatabase } from "@/lib/db/open";
import { readSettings } from "@/lib/server/settings";
import { startServer } from "@/test/support/server-process";
import { emptyStorage } from "@/test/support/storage";
import { NARROW, openBeside, populate, until } from "./installation";

// One story in several tests, because starting a server is what costs. KILLS=50 makes it a long one.

const KILLS = Number(process.env.KILLS ?? 2);
const WORKERS = 12;
const CREATE = "POST /api/v4/user/personal_access_tokens";
const NEW_TOKEN = { name: "crash", granular_scopes: NARROW };

const numbers = fc.sample(fc.noBias(fc.nat(999)), { seed: 9, numRuns: 1000 });
let drawn = 0;
const below = (limit) => numbers[drawn++ % numbers.length] % limit;

let storage = null;
let server = null;
let root = "";
let drainer = null;
/** Each token that a reply has shown. `doubt`: a call that would end it was sent, and got no answer. */
const known = [];
const acknowledged = { "token.created": 0, "token.rotated": 0, "token.revoked": 0 };

beforeAll(async () => {
  storage = await emptyStorage();
  const app = await openBeside(storage.env);
  root = await populate(app);
  drainer = await app.issue("root", "api");
  await app.close();
});
afterAll(async () => {
  await server?.stop("SIGKILL");
  storage.remove();
});

/** Creates, rotates and revokes until the server dies. */
async function work(onAcknowledged) {
  for (let mine = null; ; onAcknowledged()) {
    const action = !mine ? "token.created" : ["token.rotated", "token.revoked"][below(2)];
    const [line, body] = {
      "token.created": [CREATE, NEW_TOKEN],
      "token.rotated": [`POST /api/v4/personal_access_tokens/${mine?.id}/rotate`],
      "token.revoked": [`DELETE /api/v4/personal_access_tokens/${mine?.id}`],
    }[action];
    if (mine) mine.state = "doubt";
    const reply = await server.call(line, { token: root, body }).catch(() => null);
    if (!reply) return;
    expect(reply.status, reply.text).toBeLessThan(300);
    acknowledged[action] += 1;
    if (mine) mine.state = "revoked";
    const made = reply.body.token && { id: reply.body.id, secret: reply.body.token, state: "live" };
    if (made) known.push(made);
    // Some are left alive, to be looked for after the restart.
    mine = made && below(4) > 0 ? made : null;
  }
}

async function expectNothingLost(tokens) {
  for (const token of tokens) {
    const { status, body } = await server.call("GET /api/v4/personal_access_tokens/self", { token: token.secret });
    const found = status === 200 ? "live" : body.reason;
    // Whichever way a doubt fell, it must stay so.
    if (token.state === "doubt") token.state = found === "live" ? "live" : "revoked";
    expect(found, `token ${token.id}`).toBe(token.state);
  }
}

test(
  "after kill -9 the server starts by itself, with every acknowledged change",
  async () => {
    server = await startServer(storage.env);
    for (let kill = 0; kill < KILLS; kill++) {
      const moment = {};
      const due = new Promise((resolve) => Object.assign(moment, { resolve }));
      let left = 30 + below(20);
      const workers = Promise.all(Array.from({ length: WORKERS }, () => work(() => --left === 0 && moment.resolve())));
      await Promise.race([due, workers]);
      await sleep(below(15));
      expect(await server.stop("SIGKILL")).toBe("SIGKILL");
      await workers;

      server = await startServer(storage.env);
      await expectNothingLost(kill === KILLS - 1 ? known : known.slice(-100));
    }
    expect(Math.min(...Object.values(acknowledged))).toBeGreaterThan(3);
    expect(new Set(known.map(({ state }) => state))).toEqual(new Set(["live", "revoked"]));
  },
  180_000 + KILLS * 30_000,
);

test("it is ready, and with no token set for metrics it has none", async () => {
  expect((await server.call("GET /api/ready")).body).toEqual({ status: "ready" });
  expect((await server.call("GET /api/metrics", { headers: { Authorization: "Bearer " } })).status).toBe(404);
});

test("SIGTERM turns new connections away, and lets a request under way finish", async () => {
  const body = JSON.stringify(NEW_TOKEN);
  const [method, path] = CREATE.split(" ");
  const headers = { "PRIVATE-TOKEN": drainer.secret, "Content-Length": body.length, Expect: "100-continue" };
  const slow = request(server.url + path, { method, headers });
  await once(slow, "continue");

  server.child.kill("SIGTERM");
  const isRefused = () =>
    server.call("GET /api/health").then(
      () => false,
      (error) => error.code === "ECONNREFUSED",
    );
  await until("connections are refused", isRefused);
  const [response] = await once(slow.end(body), "response");
  expect(response.resume().statusCode).toBe(201);
  expect(await server.ended).toBe(0);
});

test("that request's decision was saved, and every change has its audit event, and no event lacks its change", async () => {
  const { db, close } = await openDatabase(readSettings(storage.env));
  const rows = async (query) => (await db.execute(query)).rows;
  try {
    expect(
      await rows(sql`select outcome, count::integer from decision_counts where lineage_id = ${drainer.lineageId}`),
    ).toEqual([{ outcome: "allowed", count: 1 }]);

    const changes = await rows(sql`
      select 'token.created' as action, min(id) as id from tokens group by lineage_id
      union all select 'token.rotated', id from tokens where successor_id is not null
      union all select 'token.revoked', id from tokens where successor_id is null and revoked_at is not null
      order by 1, 2`);
    const events = await rows(sql`
      select action, target_id as id from audit_events where target_type = 'token' order by 1, 2`);
    expect(events).toEqual(changes);
    for (const [action, count] of Object.entries(acknowledged))
      expect(events.filter((event) => event.action === action).length).toBeGreaterThanOrEqual(count);

    const halfMade = await rows(sql`
      select id from tokens
      where (legacy_scopes is null and id not in (select token_id from token_scopes))
        or (successor_id is not null and revoked_at is null)
        or (id not in (select min(id) from tokens group by lineage_id)
          and id not in (select successor_id from tokens where successor_id is not null))`);
    expect(halfMade).toEqual([]);
  } finally {
    await close();
  }
});
