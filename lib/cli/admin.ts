import type { Command } from "commander";
import { recoverAdmin } from "@/lib/directory/recover-admin";
import { commandLineActor } from "@/lib/governance/audit";
import { settingsOf, withDatabase } from "./shared";

export function addAdminCommands(program: Command): void {
  program
    .command("admin")
    .description("get back in when no admin can sign in")
    .command("recover <user>")
    .description("make a user an active admin, clear their sign-in throttle, and print a link to set a password")
    .option("--create", "make the user if there is none of that name")
    .action(async (login: string, options: { create?: boolean }, command: Command) => {
      const settings = settingsOf(command);
      const { user, link } = await withDatabase(settings, (db) =>
        recoverAdmin(db, login, options, commandLineActor(new Date())),
      );
      console.error(
        `${user.username} is an active admin. With the server running, open this link to set a password.`,
        `It works once, until ${link.expiresAt.toISOString()}:`,
      );
      console.log((settings.publicUrl ?? `http://127.0.0.1:${settings.port}`) + link.path);
    });
}
