import { pino } from "pino";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { digestOf } from "@/lib/tokens/secret";
import { startApp } from "@/test/support/app";
import { runSql } from "@/test/support/postgres";
import { startRelay } from "@/test/support/relay";
import { emptyStorage } from "@/test/support/storage";
import { PASSWORD } from "@/test/support/team";

const TOKENS = "/personal_access_tokens";

async function start(env = {}) {
  const app = await startApp({ env: { SCOPEWRIGHT_SAMPLE_API: "off", SCOPEWRIGHT_LOG_LEVEL: "silent", ...env } });
  onTestFinished(() => app.close());
  await app.import({ users: [{ username: "dev", password: PASSWORD }] });
  return { app, token: await app.token("dev", "api"), headers: await app.signIn("dev", PASSWORD) };
}

async function expectUnavailable({ app, token, headers }) {
  const lines = [];
  const api = createApi({ ...app.services, log: pino({}, { write: (line) => lines.push(line) }) });
  const replies = [
    await app.call(`GET ${TOKENS}?private_token=${token}`, { api }),
    await app.call(`GET ${TOKENS}`, { headers, api }),
    await app.call("POST /api/v1/session", { body: { login: "dev", password: PASSWORD }, api }),
  ];
  for (const { status, body, headers } of replies) {
    expect([status, body.reason, headers.get("retry-after")]).toEqual([503, "unavailable", "5"]);
  }
  expect((await app.call("GET /api/health")).status).toBe(200);
  expect(lines).toHaveLength(3);
  const sessionToken = headers.Cookie.match(/=(\w+)/)[1];
  for (const secret of [token, digestOf(token), sessionToken, PASSWORD]) expect(lines.join()).not.toContain(secret);
}

test("with the database closed, every credential gets a 503, and none is logged", async () => {
  const started = await start();
  await started.app.database.close();
  await expectUnavailable(started);
});

describe.runIf(inject("postgresUrl"))("a PostgreSQL server", () => {
  async function startBehindRelay() {
    const storage = await emptyStorage();
    const relay = await startRelay(storage.env.DATABASE_URL);
    onTestFinished(() => {
      relay.stop();
      storage.remove();
    });
    return { relay, url: storage.env.DATABASE_URL, ...(await start({ DATABASE_URL: relay.url })) };
  }

  test("that goes away is a 503 until it is back", async () => {
    const { relay, ...started } = await startBehindRelay();
    relay.stop();
    await expectUnavailable(started);
    await relay.resume();
    expect((await started.app.call(`GET ${TOKENS}`, { token: started.token })).status).toBe(200);
  });

  test("that turns connections away is a 503", async () => {
    const started = await start();
    const name = new URL(started.app.settings.databaseUrl).pathname.slice(1);
    const server = inject("postgresUrl");
    await runSql(server, `alter database ${name} allow_connections false`);
    await runSql(server, `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${name}'`);
    await expectUnavailable(started);
  });

  test.each(["begin", "audit_events", "commit"])("that drops at %s uses up no connection", async (text) => {
    const { relay, app, token } = await startBehindRelay();
    relay.cutOn(text);
    // As many as the pool holds.
    for (let i = 0; i < 10; i++) expect((await app.call(`DELETE ${TOKENS}/self`, { token })).status).toBe(503);
    relay.cutOn("");
    expect((await app.call(`GET ${TOKENS}/self`, { token })).body.revoked).toBe(false);
  });

  test("is shared by nodes: a session and a revocation on one hold on the other", async () => {
    const { app, token, headers } = await start();
    const other = await startApp({ env: { DATABASE_URL: app.settings.databaseUrl } });
    onTestFinished(() => other.close());
    expect((await other.call(`GET ${TOKENS}`, { headers })).status).toBe(200);
    expect((await other.call(`GET ${TOKENS}`, { token })).status).toBe(200);
    await app.call(`DELETE ${TOKENS}/self`, { token });
    expect((await other.call(`GET ${TOKENS}`, { token })).body.reason).toBe("revoked");
  });
});
