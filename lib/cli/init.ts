import { relative, resolve } from "node:path";
import type { Command } from "commander";
import { operationsOf } from "@/lib/api/operations";
import { managementRoutes } from "@/lib/api/routes";
import { APIS_DIR, AUTHZ_DIR } from "@/lib/catalog/layout";
import { readManagement, reservedNames } from "@/lib/catalog/management";
import { formatProblems, ProblemLog } from "@/lib/catalog/problems";
import { SITE_FILE } from "@/lib/catalog/site";
import { hasEntry } from "@/lib/catalog/source";
import { DEFAULT_WORDS } from "@/lib/catalog/words";
import { writeFiles } from "@/lib/catalog/write-files";
import { AppError } from "@/lib/errors/app-error";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { EXAMPLE } from "@/lib/scaffold/example";
import { readDocument } from "@/lib/scaffold/references";
import { GUESSES_FILE, scaffold } from "@/lib/scaffold/scaffold";
import { readConfiguration } from "@/lib/server/configuration";
import type { Settings } from "@/lib/server/settings";
import { settingsOf } from "./shared";

const DEFAULT_FOLDER = "scopewright-config";
const ITEMS_PRINTED = 5;

export interface InitOptions {
  readonly openapi?: string;
  readonly name?: string;
  readonly group?: string;
  readonly project?: string;
}

/** New files beside an older catalog would change what that one grants, even if none replaced another. */
function assertNoCatalogIn(root: string): void {
  const [present] = [AUTHZ_DIR, APIS_DIR, SITE_FILE, "site.yaml"].filter((name) =>
    hasEntry({ root, log: new ProblemLog() }, name),
  );
  if (present)
    throw new AppError(
      "conflict",
      `${root} already has ${present}. Nothing was written; point --config at a new folder.`,
    );
}

function read(file: string): unknown {
  if (/^https?:\/\//i.test(file))
    throw new AppError("bad_parameter", "--openapi takes a file, and fetches nothing. Download it first.");
  if (file.trim() === "") throw new AppError("bad_parameter", "--openapi is empty.");
  return readDocument(file);
}

/** Writes the folder, and returns what to tell the user. */
export function init(settings: Settings, { openapi, ...options }: InitOptions): string {
  const configDir = settings.configDir === SHIPPED_CONFIG_DIR ? resolve(DEFAULT_FOLDER) : settings.configDir;
  assertNoCatalogIn(configDir);
  const reserved = reservedNames(readManagement(SHIPPED_CONFIG_DIR, operationsOf(managementRoutes), DEFAULT_WORDS));
  const document = openapi === undefined ? EXAMPLE : read(openapi);
  const { api, operations, files, guesses } = scaffold(openapi ?? "The example", document, { ...options, reserved });

  const undo = writeFiles(
    configDir,
    files.filter(({ path }) => openapi !== undefined || path !== GUESSES_FILE),
  );
  const { problems } = readConfiguration({ ...settings, configDir });
  if (problems.length > 0) {
    undo();
    throw new AppError(
      "bad_setup",
      `No valid folder could be drafted, so nothing was written.\n\n${formatProblems(problems)}`,
    );
  }

  const near = relative(process.cwd(), configDir) || ".";
  const folder = near.startsWith("..") ? configDir : near;
  const count = `${operations.length} ${operations.length === 1 ? "operation" : "operations"}`;
  return [
    `Wrote ${folder}, with the API "${api}" and its ${count}.`,
    openapi === undefined
      ? `It is an example. Change ${APIS_DIR}/${api}.yml and ${AUTHZ_DIR}/ to fit your API.`
      : `Check these guesses. ${GUESSES_FILE} in that folder has them in full.\n\n${guesses.format(ITEMS_PRINTED)}`,
    `Then: scopewright serve --config ${/^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`}`,
  ].join("\n\n");
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description(`start a config folder of your own, where --config points (default: ./${DEFAULT_FOLDER})`)
    .option("--openapi <file>", "draft it from an OpenAPI 3 or Swagger 2 file, JSON or YAML (default: a small example)")
    .option("--name <name>", "the API's name (default: from its title)")
    .option("--group <collection>", "the collection in your paths that stands for groups, such as orgs")
    .option("--project <collection>", "the one that stands for projects")
    .action((options: InitOptions, command: Command) => console.log(init(settingsOf(command), options)));
}
