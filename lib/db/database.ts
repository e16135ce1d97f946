import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";

/**
 * Either engine, or a transaction on one. Inside `transaction`, use only its argument:
 * the embedded engine has one connection, so a query on the outer handle would wait for ever.
 */
export type Database = PgDatabase<PgQueryResultHKT>;

export interface OpenDatabase {
  readonly db: Database;
  /** Of the pool. The embedded engine has none. */
  readonly connections?: () => { busy: number; idle: number; waiting: number };
  /** Frees the room of deleted rows. Only the embedded engine needs it, as PostgreSQL has autovacuum. */
  readonly vacuum?: () => Promise<unknown>;
  close(): Promise<void>;
}

/** The one row that an insert or a guarded update must have returned. */
export function onlyRow<T>(rows: readonly T[]): T {
  const [row] = rows;
  if (row === undefined) throw new Error("The statement returned no row.");
  return row;
}

/** Batches small enough for PostgreSQL's limit on the parameters of one statement. */
export function inBatches<T>(rows: readonly T[], size = 1000): T[][] {
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, i) => rows.slice(i * size, (i + 1) * size));
}
