import type { Queries } from "./connection";
import type { OpenDatabase } from "./database";
import { MIGRATIONS } from "./versions";

interface Where {
  readonly databaseUrl?: string;
  readonly databaseTimeoutMs?: number;
  readonly dataDir: string;
}

/** Opens and migrates. Only the engine in use is loaded. */
export async function openDatabase(
  { databaseUrl, databaseTimeoutMs: timeoutMs = 5_000, dataDir }: Where,
  { serving = false } = {},
): Promise<OpenDatabase> {
  const { close, ...opened } = databaseUrl
    ? await (await import("./open-postgres")).openPostgres(databaseUrl, MIGRATIONS, { timeoutMs, serving })
    : await (await import("./open-embedded")).openEmbedded(dataDir, MIGRATIONS);
  // Only once: a second release of the lock would close whichever file has its descriptor by then.
  let closing: Promise<void> | undefined;
  return { ...opened, close: () => (closing ??= close()) };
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
