import { drizzle } from "drizzle-orm/node-postgres";
import { migrate } from "drizzle-orm/node-postgres/migrator";
import pg from "pg";
import { AppError } from "@/lib/errors/app-error";
import type { Connection } from "./connection";
import type { Database, OpenDatabase } from "./database";
import { INSTALL_GUARDS } from "./open-guards";
import { pooledTransaction } from "./pooled-transaction";
import { storedVersion } from "./versions";

const CONNECT_TIMEOUT_MS = 5_000;
const QUERY_TIMEOUT_MS = 15_000;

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

export async function openPostgres(url: string, migrationsFolder: string): Promise<OpenDatabase> {
  await migrateOnce(url, migrationsFolder);
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
  });
  pool.on("error", ignore);
  pool.on("connect", (client) => client.on("error", ignore));
  const db: Database = drizzle({ client: pool, casing: "snake_case" });
  db.transaction = pooledTransaction(pool);
  return { db, close: () => pool.end() };
}
