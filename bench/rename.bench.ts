import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import pg from "pg";
import type { CatalogStatusJson } from "@/lib/api/catalog-admin/status";
import { BUNDLES_DIR } from "@/lib/catalog/layout";
import { benchmark } from "./support/benchmark";
import { emptyDatabase } from "./support/database";
import { percentile } from "./support/figures";
import { factsOf, ON_PROJECT, secretOf, seed } from "./support/seed";
import { startServer } from "./support/server";

// Both steps of a split, on a real server, while clients call with tokens from all over the table.

const SIZE = { tokens: Number(process.env.BENCH_TOKENS ?? 100_000), projects: 10_000 };
const CLIENTS = 8;
const REST_MS = 10;
/** A prime, so that the calls visit every token in turn, in no order that the migration follows. */
const STRIDE = 7919;

const whole = (count: number): string => Math.round(count).toLocaleString("en");

await benchmark(240, async (bench) => {
  const config = mkdtempSync(join(tmpdir(), "scopewright-bench-"));
  bench.defer(() => rmSync(config, { recursive: true }));
  cpSync("config", config, { recursive: true });
  const databaseUrl = await emptyDatabase(bench);
  await seed(databaseUrl, SIZE);
  const database = new pg.Client(databaseUrl);
  await database.connect();
  bench.defer(() => database.end());
  // One group in ten forbids the permission, and must go on doing so.
  await database.query(`insert into token_rules (group_id, forbidden_permissions)
    select id, '{run_job}' from places where parent_id is null and id % 10 = 0`);
  const server = await startServer(bench, databaseUrl, { SCOPEWRIGHT_CONFIG: config, SCOPEWRIGHT_LOG_LEVEL: "warn" });

  async function call<T>(token: number, path: string, body?: object): Promise<T> {
    const headers = { "PRIVATE-TOKEN": secretOf(token), "Content-Type": "application/json" };
    const init = body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers };
    const response = await fetch(`${server.url}/api/v1${path}`, init);
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return (await response.json()) as T;
  }
  const status = (): Promise<CatalogStatusJson> => call(0, "/admin/catalog");
  async function until(isDone: (now: CatalogStatusJson) => boolean): Promise<void> {
    while (!isDone(await status())) await sleep(200);
  }

  const tally = { calls: 0, dueAllowed: 0, wronglyRefused: 0, wronglyAllowed: 0 };
  const latenciesMs: number[] = [];
  let calling = true;
  async function client(): Promise<void> {
    while (calling) {
      const turn = tally.calls++;
      const token = ((turn * STRIDE) % SIZE.tokens) + 1;
      const { project, topGroup } = factsOf(SIZE, token);
      const permission = turn % 7 === 0 ? "cancel_job" : turn % 3 === 0 ? "play_job" : "retry_job";
      const due = permission !== "cancel_job" && topGroup % 10 !== 0;
      const began = performance.now();
      const question = { permissions: [permission], boundary: { type: "project", id: project } };
      const { allowed } = await call<{ allowed: boolean }>(token, "/check", question);
      latenciesMs.push(performance.now() - began);
      if (due) tally.dueAllowed += 1;
      if (allowed !== due) tally[due ? "wronglyRefused" : "wronglyAllowed"] += 1;
      await sleep(REST_MS);
    }
  }

  async function rename(): Promise<{ seconds: number; during: number[] }> {
    const command = ["bin/scopewright.js", "catalog", "rename", "run_job", "play_job,retry_job", "--config", config];
    await promisify(execFile)(process.execPath, command);
    const [began, first] = [performance.now(), latenciesMs.length];
    process.kill(server.pid, "SIGHUP");
    await until(({ migrations }) => migrations[0]?.state === "finished");
    const result = { seconds: (performance.now() - began) / 1000, during: latenciesMs.slice(first) };
    rmSync(join(config, BUNDLES_DIR, "ci_cd/job/run.yml"));
    process.kill(server.pid, "SIGHUP");
    await until(({ migrations }) => migrations[0]?.state === "retired");
    await sleep(1000);
    calling = false;
    return result;
  }
  const [{ seconds, during }] = await Promise.all([rename(), ...Array.from({ length: CLIENTS }, client)]);

  const moved = [...ON_PROJECT.filter((name) => name !== "run_job"), "play_job", "retry_job"].sort();
  const { rows } = await database.query("select count(*)::integer as moved from token_scopes where permissions = $1", [
    moved,
  ]);
  if (rows[0].moved !== SIZE.tokens) throw new Error(`Only ${rows[0].moved} tokens were moved.`);
  if (tally.wronglyRefused + tally.wronglyAllowed > 0) throw new Error(`Wrong answers: ${JSON.stringify(tally)}`);

  const at = (share: number): string => percentile(during, share).toFixed(1);
  bench.report({
    work: `Rename over ${whole(SIZE.tokens)} tokens under traffic: calls wrongly refused`,
    result: `${tally.wronglyRefused} of ${whole(tally.dueAllowed)}; wrongly allowed, ${tally.wronglyAllowed} of ${whole(tally.calls - tally.dueAllowed)}`,
    target: "0",
    met: tally.wronglyRefused === 0,
  });
  bench.report({
    work: "That rename, from SIGHUP until it has finished",
    result: `${seconds.toFixed(1)} s, beside ${whole(during.length / seconds)} checks a second (median ${at(0.5)} ms, p99 ${at(0.99)} ms)`,
  });
});
