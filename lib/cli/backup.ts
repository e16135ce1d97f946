import { accessSync } from "node:fs";
import type { Command } from "commander";
import { restoreBackup } from "@/lib/backup/restore-backup";
import { writeBackup } from "@/lib/backup/write-backup";
import { openDatabase, withConnection } from "@/lib/db/open";
import { commandLineActor, recordAudit } from "@/lib/governance/audit";
import { settingsOf } from "./shared";

export function addBackupCommands(program: Command): void {
  program
    .command("backup <file>")
    .description("write all stored data to a new file, without migrating or changing the database")
    .action(async (file: string, _options, command: Command) => {
      const { rows, schemaVersion } = await withConnection(settingsOf(command), { create: false }, (connection) =>
        writeBackup(connection, file, new Date()),
      );
      console.log(`Wrote ${rows} rows of schema version ${schemaVersion} to ${file}.`);
      console.log("Keep it secret: it holds password hashes and sessions. The config folder is not in it.");
    });

  program
    .command("restore <file>")
    .description("load a backup into an empty database, embedded or PostgreSQL, and migrate it")
    .action(async (file: string, _options, command: Command) => {
      const settings = settingsOf(command);
      accessSync(file);
      const { rows, createdAt } = await withConnection(settings, { create: true }, (connection) =>
        restoreBackup(connection, file),
      );
      const { db, close } = await openDatabase(settings);
      await recordAudit(db, commandLineActor(new Date()), [
        { action: "instance.restored", targetType: "instance", targetId: 0, after: { backupCreatedAt: createdAt } },
      ]).finally(close);
      console.log(`Restored ${rows} rows, as they were at ${createdAt}.`);
      console.log("Whatever was revoked, narrowed or blocked after that time works again: repeat those changes.");
    });
}
