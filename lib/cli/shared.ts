import type { Command } from "commander";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { openDatabase } from "@/lib/db/open";
import { readSafeConfiguration } from "@/lib/server/configuration";
import { type Flags, readSettings, type Settings } from "@/lib/server/settings";

/** `--data` and `--config` may stand before or after the command's name. */
export const settingsOf = (command: Command): Settings => readSettings(process.env, command.optsWithGlobals<Flags>());

export async function withDatabase<T>(
  settings: Settings,
  work: (db: Database, catalog: Catalog) => Promise<T>,
): Promise<T> {
  const { catalog } = readSafeConfiguration(settings);
  const database = await openDatabase(settings);
  try {
    return await work(database.db, catalog);
  } finally {
    await database.close();
  }
}
