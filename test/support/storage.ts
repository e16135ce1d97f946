import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inject } from "vitest";
import { copyBlankCluster } from "./blank-cluster";
import { runSql } from "./postgres";

/** The settings of an empty database on the engine that this test project runs on. */
export async function emptyStorage({ firstStart = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "scopewright-test-"));
  const env = { SCOPEWRIGHT_DATA: join(folder, "data"), SCOPEWRIGHT_LOG_LEVEL: "error", DATABASE_URL: "" };
  const server = inject("postgresUrl");
  if (server) {
    const name = `test_${randomUUID().replaceAll("-", "")}`;
    await runSql(server, `create database ${name}`);
    env.DATABASE_URL = `${server}/${name}`;
  } else if (!firstStart) {
    await copyBlankCluster(env.SCOPEWRIGHT_DATA);
  }
  return { env, folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
