import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import { migrate } from "drizzle-orm/pglite/migrator";
import { AppError } from "@/lib/errors/app-error";
import type { Connection } from "./connection";
import type { OpenDatabase } from "./database";
import { lockFolder } from "./folder-lock";
import { INSTALL_GUARDS } from "./open-guards";
import { storedVersion } from "./versions";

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

export async function connectEmbedded(
  dataDir: string,
  { create }: { create: boolean },
): Promise<Connection & { client: PGlite }> {
  const folder = join(dataDir, "database");
  if (!create && !existsSync(folder))
    throw new AppError("bad_setup", `There is no database in ${dataDir}. Name one with --data or DATABASE_URL.`);
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const unlock = lockFolder(dataDir);
  try {
    if (!existsSync(folder)) await initialize(folder);
    const client = await PGlite.create(folder, { startParams });
    return { client, query: (text, params) => client.query(text, params), close: () => client.close().finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

export async function openEmbedded(dataDir: string, migrationsFolder: string): Promise<OpenDatabase> {
  const { client, close } = await connectEmbedded(dataDir, { create: true });
  try {
    await storedVersion(client);
    const db = drizzle({ client, casing: "snake_case" });
    await migrate(db, { migrationsFolder });
    await client.exec(INSTALL_GUARDS);
    return { db, vacuum: () => client.query("vacuum"), close };
  } catch (error) {
    await close();
    throw error;
  }
}
