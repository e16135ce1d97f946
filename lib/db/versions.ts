import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { AppError } from "@/lib/errors/app-error";
import { PACKAGE_ROOT } from "@/lib/files/package-root";
import type { Queries } from "./connection";

// A schema's version is the number of migrations that made it. An empty database has version 0.

export const MIGRATIONS = join(PACKAGE_ROOT, "lib/db/migrations");
const LEDGER = "drizzle.__drizzle_migrations";

const readMeta = <T>(name: string): T => JSON.parse(readFileSync(join(MIGRATIONS, "meta", name), "utf8"));

export const latestVersion = (): number => readMeta<{ entries: unknown[] }>("_journal.json").entries.length;

export function assertKnownVersion(version: number, holder: string): void {
  if (version <= latestVersion()) return;
  throw new AppError(
    "bad_setup",
    `${holder} has schema version ${version}, from a newer Scopewright; this one knows versions up to ${latestVersion()}. ` +
      "Nothing was changed. Run the newer release, or restore a backup from before the upgrade.",
  );
}

/** Refuses a newer schema, since that may hold restrictions which this program would not enforce. */
export async function storedVersion(connection: Queries): Promise<number> {
  const ledger = await connection.query(`select 1 where to_regclass('${LEDGER}') is not null`);
  const version = ledger.rows.length === 0 ? 0 : (await connection.query(`select id from ${LEDGER}`)).rows.length;
  assertKnownVersion(version, "The database");
  return version;
}

/** Ours alone: the database may hold other programs' tables too. */
export function tablesAt(version: number): string[] {
  if (version === 0) return [];
  const snapshot = `${String(version - 1).padStart(4, "0")}_snapshot.json`;
  return Object.values(readMeta<{ tables: Record<string, { name: string }> }>(snapshot).tables).map(({ name }) => name);
}

/** Makes the tables of an earlier version, or of this one, as Drizzle's migrator would have. It goes on from there. */
export async function createSchemaAt(connection: Queries, version: number): Promise<void> {
  await connection.query("create schema if not exists drizzle");
  await connection.query(`drop table if exists ${LEDGER}`);
  await connection.query(`create table ${LEDGER} (id serial primary key, hash text not null, created_at bigint)`);
  for (const { sql, hash, folderMillis } of readMigrationFiles({ migrationsFolder: MIGRATIONS }).slice(0, version)) {
    for (const statement of sql) await connection.query(statement);
    await connection.query(`insert into ${LEDGER} (hash, created_at) values ($1, $2)`, [hash, folderMillis]);
  }
}
