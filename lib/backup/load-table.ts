import type { z } from "zod";
import type { Queries } from "@/lib/db/connection";
import type { rowLine, tableLine } from "./format";
import { columnsOf, quoted } from "./tables";

const ROWS_AT_ONCE = 1000;
const CHARACTERS_AT_ONCE = 4 * 1024 * 1024;

export interface TableLoader {
  readonly width: number;
  add(row: z.infer<typeof rowLine>): Promise<void>;
  flush(): Promise<void>;
}

/** Null when the heading's columns are not the table's. Names and types in the SQL come from the database alone. */
export async function tableLoader(
  connection: Queries,
  heading: z.infer<typeof tableLine>,
): Promise<TableLoader | null> {
  const columns = await columnsOf(connection, heading.table);
  if (columns.length !== heading.columns.length || !columns.every(({ name }) => heading.columns.includes(name)))
    return null;
  for (const { name, sequence } of columns) {
    const last = heading.sequences[name];
    if (sequence && last)
      await connection.query("select setval($1::text::regclass, $2::text::bigint)", [sequence, last]);
  }

  const insert = `insert into ${quoted(heading.table)} (${columns.map(({ name }) => quoted(name)).join()})
    overriding system value
    select ${columns.map(({ name, type }) => `(row ->> ${heading.columns.indexOf(name)})::${type}`).join()}
    from jsonb_array_elements($1::text::jsonb) as row`;
  let waiting: string[] = [];
  let characters = 0;
  async function flush(): Promise<void> {
    if (waiting.length > 0) await connection.query(insert, [`[${waiting.join()}]`]);
    waiting = [];
    characters = 0;
  }
  return {
    width: columns.length,
    flush,
    async add(row) {
      const text = JSON.stringify(row);
      waiting.push(text);
      characters += text.length;
      if (waiting.length >= ROWS_AT_ONCE || characters >= CHARACTERS_AT_ONCE) await flush();
    },
  };
}
