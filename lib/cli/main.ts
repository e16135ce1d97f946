import { Command } from "commander";
import { withoutQuery } from "@/lib/db/failures";
import { AppError } from "@/lib/errors/app-error";
import { VERSION } from "@/lib/files/package-root";
import { addAdminCommands } from "./admin";
import { addBackupCommands } from "./backup";
import { addCatalogCommands } from "./catalog";
import { addDirectoryCommands } from "./directory";
import { addInitCommand } from "./init";
import { settingsOf } from "./shared";
import { addTokenCommands } from "./token";

const program = new Command("scopewright")
  .description("Create, review and enforce fine-grained access tokens.")
  .version(VERSION)
  .option("--data <dir>", "the embedded database's folder (default: ./data)")
  .option("--config <dir>", "the config folder, which holds authz/ (default: the shipped one)")
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError("Add --help to see the options.");

program
  .command("serve")
  .description("migrate the database, then serve the pages and the API")
  .option("--port <number>", "the port to listen on; 0 picks a free one (default: 3000)")
  .option("--host <address>", "the address to listen on; 0.0.0.0 accepts other machines (default: 127.0.0.1)")
  .action(async (_options, command: Command) => {
    const { serve } = await import("@/lib/server/serve");
    await serve(settingsOf(command));
  });
addInitCommand(program);
addDirectoryCommands(program);
addAdminCommands(program);
addTokenCommands(program);
addCatalogCommands(program);
addBackupCommands(program);

function describe(error: unknown): string {
  const cause = withoutQuery(error);
  if (!(cause instanceof Error)) return String(cause);
  // A refusal, or a system error such as a folder that cannot be written, explains itself.
  if (cause instanceof AppError) return [cause.message, cause.details.hint].filter(Boolean).join("\n");
  return "syscall" in cause ? cause.message : (cause.stack ?? cause.message);
}

const code = await program.parseAsync().then(
  () => Number(process.exitCode ?? 0),
  (error: unknown) => {
    console.error(describe(error));
    return 1;
  },
);
// Next leaves timers running. Output to a pipe is written first.
process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
