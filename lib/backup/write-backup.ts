import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync, renameSync, rmSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Queries } from "@/lib/db/connection";
import { storedVersion, tablesAt } from "@/lib/db/versions";
import { AppError } from "@/lib/errors/app-error";
import { FORMAT, type Summary } from "./format";
import { columnsOf, inTransaction, quoted } from "./tables";

const ROWS_AT_ONCE = 500;

const line = (value: object): string => `${JSON.stringify(value)}\n`;

async function* tableLines(connection: Queries, table: string, tally: { rows: number }): AsyncGenerator<string> {
  const columns = await columnsOf(connection, table);
  const sequences: Record<string, string> = {};
  for (const { name, sequence } of columns) {
    if (!sequence) continue;
    const { rows } = await connection.query<{ last: string }>(
      `select last_value::text as last from ${sequence} where is_called`,
    );
    if (rows[0]) sequences[name] = rows[0].last;
  }
  yield line({ table, columns: columns.map(({ name }) => name), sequences });

  const values = columns.map(({ name }) => `${quoted(name)}::text`).join();
  await connection.query(
    `declare backup no scroll cursor for select to_json(array[${values}])::text as row from ${quoted(table)}`,
  );
  for (;;) {
    const { rows } = await connection.query<{ row: string }>(`fetch ${ROWS_AT_ONCE} from backup`);
    if (rows.length === 0) break;
    tally.rows += rows.length;
    yield rows.map(({ row }) => `${row}\n`).join("");
  }
  await connection.query("close backup");
}

/** One consistent moment of the database, at whatever version it has. The file appears whole or not at all. */
export async function writeBackup(connection: Queries, file: string, now: Date): Promise<Summary> {
  if (existsSync(file)) throw new AppError("conflict", `${file} exists already. Choose another name.`);
  const draft = `${file}.${randomUUID()}.partial`;
  try {
    const summary = await inTransaction(connection, "isolation level repeatable read read only", async () => {
      const tally = { schemaVersion: await storedVersion(connection), createdAt: now.toISOString(), rows: 0 };
      if (tally.schemaVersion === 0)
        throw new AppError("bad_setup", "This database holds no Scopewright installation, so nothing was backed up.");
      async function* lines(): AsyncGenerator<string> {
        yield line({ format: FORMAT, schema_version: tally.schemaVersion, created_at: tally.createdAt });
        for (const table of tablesAt(tally.schemaVersion)) yield* tableLines(connection, table, tally);
        yield line({ rows: tally.rows });
      }
      await pipeline(lines, createGzip(), createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true }));
      return tally;
    });
    renameSync(draft, file);
    return summary;
  } finally {
    rmSync(draft, { force: true });
  }
}
