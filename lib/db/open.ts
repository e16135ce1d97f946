import { join } from "node:path";
import { PACKAGE_ROOT } from "@/lib/files/package-root";
import type { OpenDatabase } from "./database";

const MIGRATIONS = join(PACKAGE_ROOT, "lib/db/migrations");

/** Opens and migrates. Only the engine in use is loaded. */
export async function openDatabase(where: { databaseUrl?: string; dataDir: string }): Promise<OpenDatabase> {
  if (where.databaseUrl) return (await import("./open-postgres")).openPostgres(where.databaseUrl, MIGRATIONS);
  return (await import("./open-embedded")).openEmbedded(where.dataDir, MIGRATIONS);
}
