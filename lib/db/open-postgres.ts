import { drizzle } from "drizzle-orm/node-postgres";
import { migrate } from "drizzle-orm/node-postgres/migrator";
import pg from "pg";
import { AppError } from "@/lib/errors/app-error";
import type { Connection } from "./connection";
import type { Database, OpenDatabase } from "./database";
import { INSTALL_GUARDS } from "./open-guards";
import { pooledTransaction } from "./pooled-transaction";
import { storedVersion } from "./versions";
import { watchStalls } from "./watch-stalls";

const CONNECT_TIMEOUT_MS = 5_000;
const CONNECTIONS = 10;

// A lost connection also fails its query, which is where it is reported. Unheard, the event would end the process.
const ignore = (): void => {};

async function connect(url: string): Promise<pg.Client> {
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    client.on("error", ignore);
    await client.connect();
    return client;
  } catch (cause) {
    const why = cause instanceof Error ? cause.message || ("code" in cause && cause.code) : cause;
    throw new AppError("bad_setup", `Cannot connect to the PostgreSQL server in DATABASE_URL: ${why}`, { cause });
  }
}

export async function connectPostgres(url: string): Promise<Connection> {
  const client = await connect(url);
  return { query: (text, params) => client.query<never>(text, params), close: () => client.end() };
}

async function migrateOnce(url: string, migrationsFolder: string): Promise<void> {
  const client = await connect(url);
  try {
    // Nodes that start together take turns. The lock ends with the connection.
    await client.query("select pg_advisory_lock(hashtext('scopewright.migrate'))");
    await storedVersion({ query: (text) => client.query<never>(text) });
    await migrate(drizzle({ client }), { migrationsFolder });
    await client.query(INSTALL_GUARDS);
  } finally {
    await client.end();
  }
}

interface Patience {
  /** How long PostgreSQL may be silent. While it answers, a statement may take three times as long. */
  readonly timeoutMs: number;
  /** A command may rightly compute for minutes inside a transaction, as an import does to hash passwords. */
  readonly serving: boolean;
}

export async function openPostgres(
  url: string,
  migrationsFolder: string,
  { timeoutMs, serving }: Patience,
): Promise<OpenDatabase> {
  await migrateOnce(url, migrationsFolder);
  const statementMs = 3 * timeoutMs;
  const limits = [`set statement_timeout = ${statementMs}`];
  // Frees the locks of a node that has frozen or been cut off.
  if (serving) limits.push(`set idle_in_transaction_session_timeout = ${4 * statementMs}`);
  const pool = new pg.Pool({
    connectionString: url,
    max: CONNECTIONS,
    connectionTimeoutMillis: timeoutMs,
    // Later than the server's own limit, which also stops the work and leaves the connection usable.
    query_timeout: statementMs + 1_000,
    // Not sent as start-up parameters, which poolers refuse.
    onConnect: async (client) => {
      client.on("error", ignore);
      await client.query(limits.join(";"));
    },
  });
  pool.on("error", ignore);
  const stopWatching = serving ? watchStalls(pool, url, timeoutMs) : undefined;
  const db: Database = drizzle({ client: pool, casing: "snake_case" });
  db.transaction = pooledTransaction(pool);
  return {
    db,
    connections: () => ({ busy: pool.totalCount - pool.idleCount, idle: pool.idleCount, waiting: pool.waitingCount }),
    close: () => pool.end().finally(stopWatching),
  };
}
