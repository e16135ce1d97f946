import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, isNull, sql } from "drizzle-orm";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { tokens } from "@/lib/db/schema/tokens";
import { commandLineActor } from "@/lib/governance/audit";
import { editToken } from "@/lib/tokens/edit";
import { rotateToken } from "@/lib/tokens/rotate";
import { startApp } from "@/test/support/app";
import { app, edit, inBrowser, outcome, rotate, TOKENS, works } from "./company";

const api = createApi({ ...app.services, clock: () => new Date() });
const atOnce = (count, call) => Promise.all(Array.from({ length: count }, (_, i) => call(i)));
const liveOf = async ({ lineageId }) =>
  (
    await app.db
      .select()
      .from(tokens)
      .where(and(eq(tokens.lineageId, lineageId), isNull(tokens.revokedAt)))
  ).map(({ id }) => id);

describe("twenty rotations at once, on the real clock", () => {
  test.each([
    ["by id", false, {}],
    ["by self", true, {}],
    ["by self, with an overlap", true, { overlap_seconds: 60 }],
  ])("%s leave one live successor", async (_title, bySelf, body) => {
    app.clock.now = new Date();
    const [old, other] = [await app.issue("dev", "api"), await app.token("dev", "api")];
    const replies = await atOnce(20, () =>
      bySelf ? rotate("self", { token: old.secret, api }, body) : rotate(old.id, { token: other, api }, body),
    );
    const winners = replies.filter(({ status }) => status === 200).map((reply) => reply.body);
    expect(replies.map(outcome).filter((each) => ![200, "400 already_revoked", "401 revoked"].includes(each))).toEqual(
      [],
    );
    expect(winners).toHaveLength(1);
    expect(await liveOf(old)).toEqual([winners[0].id]);
    expect(await works(winners[0].token, { api })).toBe(200);
  });

  test("with one key all get the same secret", async () => {
    app.clock.now = new Date();
    const old = await app.issue("dev", "api");
    const replies = await atOnce(20, () =>
      rotate("self", { token: old.secret, api, headers: { "Idempotency-Key": "k" } }),
    );
    expect(replies.map(outcome)).toEqual(Array(20).fill(200));
    expect(new Set(replies.map(({ body }) => body.token)).size).toBe(1);
    expect(await liveOf(old)).toEqual([replies[0].body.id]);
  });
});

test("a call to rotate that arrives before the winner's reply lost a race, and one after it is reuse", async () => {
  app.clock.now = new Date();
  const old = await app.issue("dev", "api");
  const early = createApi({ ...app.services, clock: () => new Date(app.clock.now.getTime() + 499) });
  await rotate("self", { token: old.secret });
  expect(outcome(await rotate("self", { token: old.secret, api: early }))).toBe("401 revoked");
  expect(await liveOf(old)).toHaveLength(1);
  expect(outcome(await rotate("self", { token: old.secret, api }))).toBe("401 revoked");
  expect(await liveOf(old)).toEqual([]);
});

test("twenty rotations that trickle in over more than a second leave one live successor", async () => {
  app.clock.now = new Date();
  const old = await app.issue("dev", "api");
  const replies = await atOnce(20, (i) => sleep(i * 70).then(() => rotate("self", { token: old.secret, api })));
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(1);
  expect(await liveOf(old)).toHaveLength(1);
  await rotate("self", { token: old.secret, api });
  expect(await liveOf(old)).toEqual([]);
});

test("of ten edits to one version, one is saved", async () => {
  const { id } = await app.issue("dev", "api");
  const replies = await atOnce(10, (i) => edit(id, { name: `n${i}`, version: 1 }));
  expect(replies.map(outcome).sort()).toEqual([200, ...Array(9).fill("409 stale")]);
});

describe.runIf(inject("postgresUrl"))("on PostgreSQL", () => {
  /** Sends a call while `change` is uncommitted, and commits once the call waits for its lock. */
  async function during(change, call) {
    const pending = await app.db.transaction(async (tx) => {
      await change({ ...app.services, db: tx }, commandLineActor(app.clock.now));
      const reply = call();
      const waiting = sql`select 1 from pg_locks join pg_database d on d.oid = database
        where locktype = 'advisory' and not granted and d.datname = current_database()`;
      while ((await app.db.execute(waiting)).rows.length === 0) await sleep(10);
      return { reply };
    });
    return pending.reply;
  }

  test("a revocation that waits for a rotation ends the successor", async () => {
    const old = await app.issue("dev", "api");
    const reply = await during(
      (services, actor) => rotateToken(services, { tokenId: old.id, requester: "command_line", actor }),
      () => app.call(`DELETE ${TOKENS}/${old.id}`, inBrowser),
    );
    expect([reply.status, await liveOf(old)]).toEqual([204, []]);
  });

  test.each([
    [{ scopes: ["read_api"] }, "403 escalation"],
    [{ paused: true }, "401 paused"],
  ])("a call in flight cannot hand on what %j takes from its token", async (changes, expected) => {
    const { id: tokenId, secret: token } = await app.issue("dev", "api");
    await works(token);
    const reply = await during(
      (services, actor) => editToken(services, { tokenId, changes, editor: "command_line", actor }),
      () => app.call(`POST /user${TOKENS}`, { token, body: { name: "n", scopes: ["k8s_proxy"] } }),
    );
    expect(outcome(reply)).toBe(expected);
  });

  test("two nodes share one rate limit", async () => {
    const other = await startApp({ env: { DATABASE_URL: app.settings.databaseUrl } });
    onTestFinished(() => other.close());
    const token = await app.token("dev", "api", { rate_limit_per_minute: 7 });
    const replies = await atOnce(20, (i) => [app, other][i % 2].call(`GET ${TOKENS}/self`, { token }));
    expect(replies.map(outcome).sort()).toEqual([...Array(7).fill(200), ...Array(13).fill("429 rate_limited")]);
  });
});
