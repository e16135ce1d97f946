import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inject } from "vitest";
import { copyBlankCluster } from "./blank-cluster";
import { createDatabase } from "./postgres";

/**
 * The settings of an empty database on the engine that this test project runs on. It has no tables, unless
 * `mayBeMigrated` lets PostgreSQL copy them from a template.
 */
export async function emptyStorage({ firstStart = false, mayBeMigrated = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "scopewright-test-"));
  const env = { SCOPEWRIGHT_DATA: join(folder, "data"), SCOPEWRIGHT_LOG_LEVEL: "error", DATABASE_URL: "" };
  const server = inject("postgresUrl");
  if (server) {
    env.DATABASE_URL = await createDatabase(server, mayBeMigrated ? inject("migratedTemplate") : undefined);
  } else if (!firstStart) {
    await copyBlankCluster(env.SCOPEWRIGHT_DATA);
  }
  return { env, folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
