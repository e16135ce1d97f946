import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import { migrate } from "drizzle-orm/pglite/migrator";
import type { OpenDatabase } from "./database";
import { lockFolder } from "./folder-lock";
import { INSTALL_GUARDS } from "./open-guards";

// PGlite starts with fsync off (-F). This way it syncs the write-ahead log on each commit.
const startParams = [
  ...PGlite.defaultStartParams.filter((flag) => flag !== "-F"),
  "-c",
  "wal_sync_method=open_datasync",
];

/** Made under another name first, so that an interrupted first start leaves no half-made database. */
async function initialize(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  rmSync(draft, { recursive: true, force: true });
  await (await PGlite.create(draft)).close();
  renameSync(draft, folder);
}

export async function openEmbedded(dataDir: string, migrationsFolder: string): Promise<OpenDatabase> {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const unlock = lockFolder(dataDir);
  try {
    const folder = join(dataDir, "database");
    if (!existsSync(folder)) await initialize(folder);
    const client = await PGlite.create(folder, { startParams });
    const db = drizzle({ client, casing: "snake_case" });
    await migrate(db, { migrationsFolder });
    await client.exec(INSTALL_GUARDS);
    return { db, close: () => client.close().finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}
