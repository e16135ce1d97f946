import type { Command } from "commander";
import { findUserByLogin } from "@/lib/directory/users";
import { AppError } from "@/lib/errors/app-error";
import { parseInput } from "@/lib/errors/parse";
import { commandLineActor } from "@/lib/governance/audit";
import { createToken } from "@/lib/tokens/create";
import { maskFields } from "@/lib/tokens/mask-secrets";
import { tokenRequest } from "@/lib/tokens/request";
import { settingsOf, withDatabase } from "./shared";
import { addTokenCheck } from "./token-check";

interface CreateOptions {
  readonly user: string;
  readonly name: string;
  readonly scopes: string;
  readonly description?: string;
  readonly expiresAt?: string;
}

export function addTokenCommands(program: Command): void {
  const token = program.command("token").description("create a token, or check one against a needs file");
  token
    .command("create")
    .description("create a legacy token, and print only its secret")
    .requiredOption("--user <username>", "its owner")
    .requiredOption("--name <name>", "what it is for")
    .requiredOption("--scopes <scopes>", "legacy scopes, separated by commas, such as api")
    .option("--description <text>", "more about it")
    .option("--expires-at <YYYY-MM-DD>", "the day on which it expires, at 00:00 UTC (default: the latest allowed)")
    .addHelpText(
      "after",
      "\nMake fine-grained tokens in the browser, or with POST /api/v4/user/personal_access_tokens.",
    )
    .action(async ({ user, name, scopes, description, expiresAt }: CreateOptions, command: Command) => {
      const settings = settingsOf(command);
      const request = parseInput(tokenRequest, maskFields({ name, scopes, description, expires_at: expiresAt }));
      const { secret } = await withDatabase(settings, async (db, catalog) => {
        const owner = await findUserByLogin(db, user);
        if (!owner)
          throw new AppError("not_found", `There is no user "${user}". Add one with "scopewright directory import".`);
        return createToken(
          { db, catalog, settings },
          { owner, request, creator: "command_line", actor: commandLineActor(new Date()) },
        );
      });
      console.log(secret);
    });
  addTokenCheck(token);
}
