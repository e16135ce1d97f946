import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

const MODULES = join(import.meta.dirname, "../../node_modules");
const { version } = JSON.parse(readFileSync(join(MODULES, "@electric-sql/pglite/package.json"), "utf8"));
const CACHE = join(MODULES, ".cache");
const CLUSTER = join(CACHE, `blank-pglite-${version}`);

async function makeCluster() {
  const { PGlite } = await import("@electric-sql/pglite");
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${CLUSTER}-`);
  await (await PGlite.create(draft)).close();
  try {
    renameSync(draft, CLUSTER);
  } catch (error) {
    rmSync(draft, { recursive: true });
    // Unless another worker was first.
    if (!existsSync(CLUSTER)) throw error;
  }
}

/** PGlite's initdb takes seconds, so its result is kept. The copy has no tables: migrations still run. */
export async function copyBlankCluster(dataDir) {
  if (!existsSync(CLUSTER)) await makeCluster();
  cpSync(CLUSTER, join(dataDir, "database"), { recursive: true });
}
