import { sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { type Database, inBatches } from "@/lib/db/database";

const ROWS_A_STATEMENT = 5000;

const columnName = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/**
 * Inserts rows that all have the same keys, and skips those that exist. Each batch travels as one JSON parameter,
 * which spares the query builder a parameter for every value.
 */
export async function insertRows<T extends PgTable>(
  tx: Database,
  table: T,
  rows: readonly T["$inferInsert"][],
): Promise<void> {
  const names = Object.keys(rows[0] ?? {}).map((key) => [key, columnName(key)] as const);
  const columns = sql.join(
    names.map(([, name]) => sql.identifier(name)),
    sql`, `,
  );
  for (const batch of inBatches<Record<string, unknown>>(rows, ROWS_A_STATEMENT)) {
    const json = JSON.stringify(batch.map((row) => Object.fromEntries(names.map(([key, name]) => [name, row[key]]))));
    await tx.execute(sql`insert into ${table} (${columns})
      select ${columns} from json_populate_recordset(null::${table}, ${json}::text::json) on conflict do nothing`);
  }
}
