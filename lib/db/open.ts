import type { Queries } from "./connection";
import type { OpenDatabase } from "./database";
import { MIGRATIONS } from "./versions";

interface Where {
  readonly databaseUrl?: string;
  readonly dataDir: string;
}

/** Opens and migrates. Only the engine in use is loaded. */
export async function openDatabase(where: Where): Promise<OpenDatabase> {
  const { db, close } = where.databaseUrl
    ? await (await import("./open-postgres")).openPostgres(where.databaseUrl, MIGRATIONS)
    : await (await import("./open-embedded")).openEmbedded(where.dataDir, MIGRATIONS);
  // Only once: a second release of the lock would close whichever file has its descriptor by then.
  let closing: Promise<void> | undefined;
  return { db, close: () => (closing ??= close()) };
}

/** The database as it is, with no migration. Without `create`, an embedded one must exist. */
export async function withConnection<T>(
  where: Where,
  options: { create: boolean },
  work: (connection: Queries) => Promise<T>,
): Promise<T> {
  const connection = where.databaseUrl
    ? await (await import("./open-postgres")).connectPostgres(where.databaseUrl)
    : await (await import("./open-embedded")).connectEmbedded(where.dataDir, options);
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}
