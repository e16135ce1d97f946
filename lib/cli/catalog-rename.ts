import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { NewFile } from "@/lib/catalog/new-files";
import { formatProblems } from "@/lib/catalog/problems";
import { keepsName } from "@/lib/catalog/renames";
import type { CatalogProblem } from "@/lib/catalog/types";
import { writeFiles } from "@/lib/catalog/write-files";
import { renameFiles, reversalFiles } from "@/lib/catalog-changes/rename/files";
import { refuse } from "@/lib/catalog-changes/rename/share-out";
import { readConfiguration, readSafeConfiguration } from "@/lib/server/configuration";
import type { Settings } from "@/lib/server/settings";
import { settingsOf } from "./shared";

interface Options {
  readonly give?: readonly string[];
  readonly reverse?: boolean;
}

const RELOAD = "Then reload the catalog on every node: send SIGHUP, or press Reload on the Catalog page.";

const namesIn = (text: string): string[] => [...new Set(text.split(/[\s,]+/).filter(Boolean))];

function givenBy(options: readonly string[]): Map<string, string[]> {
  const given = new Map<string, string[]>();
  for (const option of options) {
    const [, name, list = ""] = option.match(/^\s*(\w+)\s*=(.*)$/) ?? [];
    if (!name || namesIn(list).length === 0) throw refuse(`--give takes NEW=RAW[,RAW...], not "${option}".`);
    given.set(name, namesIn(`${given.get(name) ?? ""},${list}`));
  }
  return given;
}

/** Takes the files back if the catalog would be unsafe with them, and returns its new problems that are not. */
function write(settings: Settings, before: readonly CatalogProblem[], files: readonly NewFile[]): CatalogProblem[] {
  const lines = files.map(
    ({ path }) => `${existsSync(join(settings.configDir, path)) ? "changed" : "created"} ${path}`,
  );
  const undo = writeFiles(settings.configDir, files);
  const added = readConfiguration(settings).problems.filter(
    ({ file, message }) => !before.some((each) => each.file === file && each.message === message),
  );
  if (added.some(({ unsafe }) => unsafe)) {
    undo();
    throw refuse(`The catalog would be unsafe.\n\n${formatProblems(added)}`);
  }
  console.log(`In ${settings.configDir}:\n  ${lines.join("\n  ")}\n`);
  return added;
}

function rename(from: string, names: readonly string[], options: Options, command: Command): void {
  const settings = settingsOf(command);
  const { catalog, problems } = readSafeConfiguration(settings);
  const to = namesIn(names.join());
  let added: CatalogProblem[];
  if (options.reverse) {
    const reversal = reversalFiles(settings.configDir, catalog, from);
    if (options.give || (to.length > 0 && to.toSorted().join() !== reversal.to.toSorted().join()))
      throw refuse(`${from} was renamed to ${reversal.to.join(",")}. With --reverse, give only the old name.`);
    added = write(settings, problems, reversal.files);
    console.log(`Commit these. ${RELOAD}\nThe server gives ${from} back to the tokens that it was taken from.`);
  } else {
    if (to.length === 0) throw refuse("Give the new name, or several with commas between them.");
    const request = { from, to, given: givenBy(options.give ?? []), now: new Date() };
    const { files, oldFile, migrationFile, shares } = renameFiles(settings.configDir, catalog, request);
    added = write(settings, problems, files);
    const lastStep = keepsName(request)
      ? `leave only ${shares.get(from)?.join(", ")} in ${oldFile}, and delete ${migrationFile}`
      : `delete ${oldFile}`;
    console.log(
      [
        `1. Check the ${to.length > 1 ? "descriptions" : "description"}, and commit. ${RELOAD}`,
        "2. The server moves tokens, approvals and rules in the background. The Catalog page shows how far it is.",
        `3. When "scopewright catalog plan" says that nothing depends on it, ${lastStep}.`,
      ].join("\n"),
    );
  }
  if (added.length > 0) console.error(`\n${formatProblems(added)}`);
}

export function addRenameCommand(catalog: Command): void {
  catalog
    .command("rename")
    .description("rename or split an assignable permission, without any token losing access")
    .argument("<old>", "the assignable permission")
    .argument("[new...]", "its new name, or several with commas; list the old one among them to keep it for a part")
    .option(
      "--give <new=raw,...>",
      "in a split, the raw permissions that a new name takes (repeatable)",
      (value: string, earlier: readonly string[] = []) => [...earlier, value],
    )
    .option("--reverse", "undo the rename of <old>, in the files and then in the stored tokens")
    .addHelpText(
      "after",
      `
Examples:
  scopewright catalog rename run_job start_job
  scopewright catalog rename run_job start_job,rerun_job --give rerun_job=retry_job
  scopewright catalog rename run_job run_job,retry_job
  scopewright catalog rename run_job --reverse`,
    )
    .action(rename);
}
