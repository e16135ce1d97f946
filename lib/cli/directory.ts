import type { Command } from "commander";
import { type Directory, readDirectoryFile } from "@/lib/directory/directory-file";
import { importDirectory } from "@/lib/directory/import";
import { readMembersFile } from "@/lib/directory/members-file";
import { AppError } from "@/lib/errors/app-error";
import { commandLineActor } from "@/lib/governance/audit";
import { addSampleData } from "@/lib/sample/sample-data";
import { maskFields } from "@/lib/tokens/mask-secrets";
import { settingsOf, withDatabase } from "./shared";

/** Only free text is masked, since a masked path or username would no longer be a valid one. */
function withoutSecrets({ users, groups, projects }: Directory): Directory {
  const masked = <Entry extends { name?: string; description?: string }>(entry: Entry): Entry => ({
    ...entry,
    ...maskFields({ name: entry.name, ...(entry.description && { description: entry.description }) }),
  });
  return { users: users.map(masked), groups: groups.map(masked), projects: projects.map(masked) };
}

export function addDirectoryCommands(program: Command): void {
  program
    .command("directory")
    .description("manage users, groups and projects")
    .command("import <file>")
    .description("add or update users, groups and projects from YAML or JSON, or memberships from CSV, all or nothing")
    .option("--sample-data", "give each project in the file pipelines, jobs and issues")
    .action(async (file: string, options: { sampleData?: boolean }, command: Command) => {
      const directory = /\.(csv|tsv|txt)$/i.test(file)
        ? readMembersFile(file)
        : withoutSecrets(readDirectoryFile(file));
      if (directory.sheet && options.sampleData)
        throw new AppError("bad_parameter", "--sample-data needs a YAML or JSON file: a CSV file makes no projects.");
      const actor = commandLineActor(new Date());
      const { changes } = await withDatabase(settingsOf(command), (db, catalog) =>
        db.transaction(async (tx) => {
          const result = await importDirectory(tx, catalog, directory, actor);
          if (options.sampleData) await addSampleData(tx, result.places, actor.now);
          return result;
        }),
      );
      const lines = [...changes].map(([action, count]) => `  ${action.replace(/[._]/g, " ")}: ${count}`);
      console.log(lines.length > 0 ? ["Imported.", ...lines].join("\n") : "The directory already matches this file.");
    });
}
