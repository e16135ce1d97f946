import type { Queries } from "@/lib/db/connection";
import { assertKnownVersion, createSchemaAt, storedVersion, tablesAt } from "@/lib/db/versions";
import { AppError } from "@/lib/errors/app-error";
import { headerLine, lastLine, rowLine, type Summary, tableLine } from "./format";
import { type TableLoader, tableLoader } from "./load-table";
import { damaged, readLines } from "./read-lines";
import { inTransaction, quoted } from "./tables";

/** A database that a server has only started on counts as empty. One with any user, place or history does not. */
async function clearUnused(connection: Queries): Promise<void> {
  const tables = tablesAt(await storedVersion(connection)).map(quoted);
  if (tables.length === 0) return;
  await connection.query(`lock table ${tables.join()}`);
  const { rows } = await connection.query(
    "select 1 where exists (select from users) or exists (select from places) or exists (select from audit_events)",
  );
  if (rows.length > 0)
    throw new AppError(
      "conflict",
      "This database is in use by an installation, and restore never overwrites one. " +
        "Name a new folder with --data, or an empty database with DATABASE_URL.",
    );
  await connection.query(`drop table ${tables.join()} cascade`);
}

/** Tables refer to each other in circles, so their keys are checked after the last row is in. */
async function withoutForeignKeys<T>(connection: Queries, tables: string[], work: () => Promise<T>): Promise<T> {
  const { rows: keys } = await connection.query<{ owner: string; name: string; definition: string }>(
    `select conrelid::regclass::text as owner, conname::text as name, pg_get_constraintdef(oid) as definition
     from pg_constraint where contype = 'f' and conrelid = any($1::text[]::regclass[])`,
    [tables.map(quoted)],
  );
  for (const { owner, name } of keys) await connection.query(`alter table ${owner} drop constraint ${quoted(name)}`);
  const result = await work();
  for (const { owner, name, definition } of keys)
    await connection.query(`alter table ${owner} add constraint ${quoted(name)} ${definition}`);
  return result;
}

/** Every table must be there: without the rules, say, tokens would come back with more than they had. */
async function loadRows(
  connection: Queries,
  tables: readonly string[],
  lines: AsyncIterable<unknown>,
  file: string,
): Promise<number> {
  const awaited = new Set(tables);
  let loader: TableLoader | null = null;
  let rows = 0;
  let stated: number | undefined;
  for await (const line of lines) {
    if (stated !== undefined) throw damaged(file, "it goes on after its last line");
    const row = Array.isArray(line) ? rowLine.safeParse(line).data : undefined;
    if (row && row.length === loader?.width) {
      await loader.add(row);
      rows += 1;
      continue;
    }
    await loader?.flush();
    stated = lastLine.safeParse(line).data?.rows;
    if (stated !== undefined) continue;
    const heading = tableLine.safeParse(line).data;
    loader = heading && awaited.delete(heading.table) ? await tableLoader(connection, heading) : null;
    if (!loader) throw damaged(file, `what follows row ${rows} does not fit its schema version`);
  }
  if (stated !== rows || awaited.size > 0) throw damaged(file, "some of it is missing");
  return rows;
}

/** All or nothing. It leaves the schema at the backup's version; opening the database migrates it from there. */
export async function restoreBackup(connection: Queries, file: string): Promise<Summary> {
  const lines = readLines(file);
  try {
    const header = headerLine.safeParse((await lines.next()).value).data;
    if (!header) throw damaged(file, "it does not start as one");
    const { schema_version: schemaVersion, created_at: createdAt } = header;
    assertKnownVersion(schemaVersion, file);
    const tables = tablesAt(schemaVersion);
    const rows = await inTransaction(connection, "", async () => {
      // A node that starts meanwhile waits with its migration.
      await connection.query("select pg_advisory_xact_lock(hashtext('scopewright.migrate'))");
      await clearUnused(connection);
      await createSchemaAt(connection, schemaVersion);
      return withoutForeignKeys(connection, tables, () => loadRows(connection, tables, lines, file));
    });
    await connection.query(`analyze ${tables.map(quoted).join()}`);
    return { schemaVersion, createdAt, rows };
  } finally {
    await lines.return(undefined);
  }
}
