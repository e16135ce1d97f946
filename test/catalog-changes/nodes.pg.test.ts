import { sql } from "drizzle-orm";
import pg from "pg";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { bundle, JOB } from "@/lib/catalog/test-config";
import { openBeside, until } from "@/test/faults/installation";
import { startServer } from "@/test/support/server-process";
import { emptyStorage } from "@/test/support/storage";
import { configFolder } from "./folder";

// `beside` is a node in this process, which works only when told to. The others are real servers.

const TOKENS = 800;
const [mine, theirs, storage] = [configFolder(), configFolder(), await emptyStorage()];
const envOf = ({ dir }) => ({ ...storage.env, SCOPEWRIGHT_CONFIG: dir, SCOPEWRIGHT_LOG_LEVEL: "silent" });
const beside = await openBeside(envOf(mine));
afterAll(async () => {
  await beside.close();
  for (const each of [mine, theirs, storage]) each.remove();
});
const { node } = beside.services;
await node.join();
await beside.import({
  users: [{ username: "root", admin: true }],
  groups: [{ path: "acme" }],
  projects: [{ path: "acme/api" }],
});
const admin = await beside.token("root", "api");
const query = async (text) => (await beside.db.execute(sql.raw(text))).rows;
const count = async (from) => (await query(`select count(*)::integer from ${from}`))[0].count;
await query(`
  with made as (insert into tokens (user_id, name, digest, last_four, expires_on)
    select 1, 'filler', n, 'none', current_date + 30 from generate_series(2, ${TOKENS}) n returning id)
  insert into token_scopes (token_id, access, permissions) select id, 'all_memberships', '{run_job}' from made`);
const last = await beside.issue("root", [{ access: "all_memberships", permissions: ["read_job", "run_job"] }]);

const status = async () => (await beside.call("GET /api/v1/admin/catalog", { token: admin })).body;
const migration = async () => (await status()).migrations[0];
async function may(server, permission) {
  const body = { permissions: [permission], boundary: { type: "project", id: "acme/api" } };
  return (await server.call("POST /api/v1/check", { token: last.secret, body })).body.allowed;
}
const mayRetry = (server) => may(server, "retry_job");
async function start(folder) {
  const server = await startServer(envOf(folder));
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

test("a rename waits for every node, takes turns with an edit, and resumes after kill -9", async () => {
  let server = await start(theirs);
  theirs.rename("run_job", "start_job");
  server.child.kill("SIGHUP");
  const onServer = async () => (await server.call("GET /api/v1/admin/catalog", { token: admin })).body.migrations[0];
  await until("the signal has reloaded it", onServer);
  await until("it has reported", async () => (await count("catalog_nodes where cardinality(migrations) > 0")) === 1);
  expect(await onServer()).toMatchObject({
    state: "waiting",
    waiting_for: [expect.stringContaining(`${process.pid}`)],
  });
  expect([await count("catalog_migrations"), await mayRetry(beside)]).toEqual([0, true]);

  // An edit of the last token is under way, so the server's last batch cannot end.
  const editor = new pg.Client(storage.env.DATABASE_URL);
  await editor.connect();
  await editor.query(`begin; select pg_advisory_xact_lock(hashtext('scopewright.token'), ${last.lineageId});
    update token_scopes set permissions = '{run_job,update_job}' where token_id = ${last.id}`);
  mine.rename("run_job", "start_job");
  await node.reload();
  await node.report();
  const blocked =
    "pg_locks l join pg_database d on d.oid = l.database and datname = current_database() where not granted";
  await until("it waits for the edit", async () => (await count(blocked)) > 0);
  expect(await node.work()).toBe(false);
  expect(await server.stop("SIGKILL")).toBe("SIGKILL");
  await editor.query("commit");
  await editor.end();
  expect(await migration()).toMatchObject({ state: "running", done: 749, total: TOKENS });
  expect(await mayRetry(beside)).toBe(true);

  // It comes back to a catalog that was widened while it was down.
  const widened = {
    [`${JOB}/delete.yml`]: null,
    [`${JOB}/update.yml`]: bundle("update_job", ["cancel_job", "unschedule_job", "erase_job"]),
  };
  theirs.write(widened);
  server = await start(theirs);
  await until("it has finished", async () => (await migration()).state === "finished");
  expect(await migration()).toMatchObject({ done: TOKENS, total: TOKENS });
  expect(await count("audit_events where action = 'token.permission_renamed'")).toBe(TOKENS);
  expect(await count(`token_scopes where token_id = ${last.id} and permissions = '{start_job,update_job}'`)).toBe(1);
  expect(await mayRetry(server)).toBe(true);

  // A reload that is asked of one node reaches the other, and the widening is not noted again.
  mine.write(widened);
  const { version } = (await server.call("POST /api/v1/admin/catalog/reload", { token: admin })).body;
  await node.report();
  while (await node.work());
  expect((await status()).version).toBe(version);
  expect(await query("select target_id from audit_events where action = 'token.widened_by_catalog'")).toEqual([
    { target_id: last.id },
  ]);
  await server.stop();
});

test("a killed node is forgotten only by one that has been heard all along", async () => {
  expect((await status()).nodes).toHaveLength(2);
  await query(
    "update catalog_nodes set seen_at = now() - interval '1 hour', steady_since = now() - interval '2 hours'",
  );
  await node.report();
  expect((await status()).nodes.map(({ silent }) => silent).sort()).toEqual([false, true]);
  await query("update catalog_nodes set steady_since = now() - interval '1 hour'");
  await node.report();
  expect((await status()).nodes).toMatchObject([{ answering: true }]);
});

test("a node with a catalog from before the rename does not start, and one that missed it grants nothing", async () => {
  const old = configFolder();
  const late = await openBeside(envOf(old));
  onTestFinished(() => late.close().then(old.remove));
  await expect(late.services.node.join()).rejects.toThrow(/older than the rename of run_job/);

  const mayRead = async () => (await late.call("GET /api/v1/admin/catalog", { token: admin })).status;
  expect([await mayRead(), await may(late, "cancel_job")]).toEqual([200, true]);
  await late.services.node.report();
  expect([await mayRead(), await may(late, "cancel_job")]).toEqual([403, false]);
  old.rename("run_job", "start_job");
  await late.services.node.reload();
  expect([await mayRead(), await mayRetry(late)]).toEqual([200, true]);
});

test("a node that the others may have given up decides nothing until it has been heard", async () => {
  node.start();
  await node.report();
  const silencer = new pg.Client(storage.env.DATABASE_URL);
  await silencer.connect();
  await silencer.query("begin; lock table catalog_nodes");
  const statusOfCall = async () => (await beside.call("GET /personal_access_tokens/self", { token: admin })).status;
  expect(await statusOfCall()).toBe(200);

  const later = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 26_000);
  onTestFinished(() => later.mockRestore());
  const whileSilent = await statusOfCall();
  await silencer.end();
  await node.report();
  expect([whileSilent, await statusOfCall()]).toEqual([503, 200]);
});
