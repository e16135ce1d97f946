import { join } from "node:path";
import { PACKAGE_ROOT } from "@/lib/files/package-root";
import type { OpenDatabase } from "./database";

const MIGRATIONS = join(PACKAGE_ROOT, "lib/db/migrations");

/** Opens and migrates. Only the engine in use is loaded. */
export async function openDatabase(where: { databaseUrl?: string; dataDir: string }): Promise<OpenDatabase> {
  const { db, close } = where.databaseUrl
    ? await (await import("./open-postgres")).openPostgres(where.databaseUrl, MIGRATIONS)
    : await (await import("./open-embedded")).openEmbedded(where.dataDir, MIGRATIONS);
  // Only once: a second release of the lock would close whichever file has its descriptor by then.
  let closing: Promise<void> | undefined;
  return { db, close: () => (closing ??= close()) };
}
