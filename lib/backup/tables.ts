import type { Queries } from "@/lib/db/connection";

export interface Column {
  readonly name: string;
  readonly type: string;
  /** Null unless the database numbers this column. */
  readonly sequence: string | null;
}

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** The stored columns, leaving out those that the database computes. */
export async function columnsOf(connection: Queries, table: string): Promise<Column[]> {
  const { rows } = await connection.query<Column>(
    `select attname::text as name, format_type(atttypid, atttypmod) as type,
       pg_get_serial_sequence($1::text, attname) as sequence
     from pg_attribute where attrelid = $1::text::regclass and attnum > 0 and not attisdropped and attgenerated = ''
     order by attnum`,
    [quoted(table)],
  );
  return rows;
}

export async function inTransaction<T>(connection: Queries, mode: string, work: () => Promise<T>): Promise<T> {
  await connection.query(`begin ${mode}`);
  try {
    // Values travel as text, so its form must not depend on either server's settings.
    await connection.query(
      `select set_config('datestyle', 'ISO', true), set_config('timezone', 'UTC', true),
         set_config('intervalstyle', 'postgres', true), set_config('extra_float_digits', '3', true),
         set_config('statement_timeout', '0', true)`,
    );
    const result = await work();
    await connection.query("commit");
    return result;
  } catch (error) {
    // If this fails too the connection is gone, and the transaction with it.
    await connection.query("rollback").catch(() => {});
    throw error;
  }
}
