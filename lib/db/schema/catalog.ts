import { bigint, boolean, integer, jsonb, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { id, instant } from "@/lib/db/columns";

/** The servers that are running, and the catalog that each has loaded. Times are the database's own. */
export const catalogNodes = pgTable("catalog_nodes", {
  id: text().primaryKey(),
  name: text().notNull(),
  version: text().notNull(),
  /** The migrations, each with its direction, that every request under way on it knows of. */
  migrations: text().array().notNull(),
  loadedAt: instant().notNull(),
  seenAt: instant().notNull(),
  /** Since then it has reported without a break. */
  steadySince: instant().notNull(),
  reloadAsked: boolean().notNull().default(false),
  /** Why its last reload was refused. */
  refusal: jsonb(),
});

/** Each change of catalog, with the progress of noting it in the history of the tokens that it widened. */
export const catalogLoads = pgTable("catalog_loads", {
  id: id(),
  version: text().notNull(),
  loadedAt: instant().notNull(),
  /** What each stored name granted. */
  meanings: jsonb().notNull(),
  /** Tokens and edits that came later were made under this catalog. */
  lastTokenId: integer().notNull(),
  lastEventId: bigint({ mode: "number" }).notNull(),
  /** Null when nothing is left to note. */
  notedUntilTokenId: integer(),
  widenedTokens: integer().notNull().default(0),
});

export const catalogMigrations = pgTable("catalog_migrations", {
  key: text().primaryKey(),
  oldName: text().notNull(),
  newNames: text().array().notNull(),
  /** The raw permissions that the old name held. */
  permissions: text().array().notNull(),
  reversed: boolean().notNull(),
  doneUntilLineageId: integer().notNull(),
  /** In tokens, each with all that rotation made from it. */
  done: integer().notNull(),
  total: integer().notNull(),
  /** Those that a reversal left alone, because the old name would give them more. */
  skipped: integer().notNull(),
  startedAt: instant().notNull(),
  finishedAt: instant(),
  /** When it last looked for holders that came after it had finished. */
  checkedAt: instant(),
});

/** What a migration overwrote, so that it can be reversed. */
export const catalogMigrationUndo = pgTable(
  "catalog_migration_undo",
  {
    migrationKey: text().notNull(),
    /** 0 for the rules. */
    lineageId: integer().notNull(),
    undo: jsonb().notNull(),
  },
  (table) => [primaryKey({ columns: [table.migrationKey, table.lineageId] })],
);
