import { join, sep } from "node:path";
import type { Command } from "commander";
import { filesForPermission } from "@/lib/catalog/new-permission";
import { formatProblems } from "@/lib/catalog/problems";
import { BOUNDARY_TYPES, type BoundaryType, type CatalogProblem } from "@/lib/catalog/types";
import { writeFiles } from "@/lib/catalog/write-files";
import { AppError } from "@/lib/errors/app-error";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { readConfiguration, readSafeConfiguration } from "@/lib/server/configuration";
import type { Settings } from "@/lib/server/settings";
import { settingsOf } from "./shared";

export interface NewOptions {
  readonly permissions?: string;
  readonly category?: string;
  readonly resource?: string;
  readonly boundaries?: string;
  readonly description?: string;
  readonly role?: string;
}

function listOf(option: string, text: string | undefined): string[] | undefined {
  const items = text?.split(/[\s,]+/).filter(Boolean);
  if (items?.length === 0) throw new AppError("bad_parameter", `--${option} is empty.`);
  return items && [...new Set(items)];
}

function boundaryOf(word: string): BoundaryType {
  const type = BOUNDARY_TYPES.find((each) => each === word);
  if (type) return type;
  throw new AppError(
    "bad_parameter",
    `--boundaries has ${JSON.stringify(word)}. Use any of ${BOUNDARY_TYPES.join(", ")}.`,
  );
}

export function assertOwnFolder(configDir: string): void {
  if (configDir === SHIPPED_CONFIG_DIR && configDir.split(sep).includes("node_modules"))
    throw new AppError(
      "bad_parameter",
      "This would write into the installed package. Name your own folder with --config.",
    );
}

/** Returns what to print. Whatever would give the catalog a new problem is taken back. */
export function runNew(settings: Settings, name: string, options: NewOptions): string {
  const { configDir } = settings;
  assertOwnFolder(configDir);
  const before = readSafeConfiguration(settings);
  const permissions = listOf("permissions", options.permissions);
  const boundaries = listOf("boundaries", options.boundaries)?.map(boundaryOf);
  const files = filesForPermission(configDir, before.catalog, { ...options, name, permissions, boundaries });

  const undo = writeFiles(configDir, files);
  const { catalog, problems } = readConfiguration(settings);
  const isOld = ({ file, message }: CatalogProblem): boolean =>
    before.problems.some((each) => each.file === file && each.message === message);
  const caused = problems.filter((problem) => !isOld(problem));
  if (caused.length > 0) {
    undo();
    const causes = formatProblems(caused).split("\n\n").slice(0, -1);
    throw new AppError(
      "bad_parameter",
      ["Nothing was written, because the catalog would have new problems.", ...causes].join("\n\n"),
    );
  }

  const { title, permissions: raws = [], boundaries: types = [] } = catalog.assignable.get(name) ?? {};
  const held = [
    catalog.anonymous,
    catalog.everyone,
    ...[...catalog.roles.values()].flatMap((role) => Object.values(role.permissions)),
  ];
  const roleless = types.every((type) => type === "user")
    ? []
    : raws.filter((raw) => !held.some((set) => set.has(raw)));
  return [
    ...files.map(({ path, replace }) => `${replace ? "Changed" : "Wrote"} ${join(configDir, path)}`),
    "",
    before.catalog.assignable.has(name)
      ? `Tokens that hold "${title}" gain what was added. "catalog plan" lists them.`
      : `The wizard will offer "${title}".`,
    ...(roleless.length > 0
      ? [`No role has ${roleless.join(", ")} yet, so only admins can use it. Add it to the lowest role that should.`]
      : []),
  ].join("\n");
}

export function addNewCommand(catalog: Command): void {
  catalog
    .command("new <name>")
    .description("write an assignable permission such as read_invoice, with its raw permissions and metadata")
    .option("--category <name>", "where the wizard shows it (default: where its resource already is)")
    .option("--boundaries <types>", "any of project, group, user and instance, separated by commas (default: project)")
    .option(
      "--permissions <names>",
      "its raw permissions, which are defined if they are new (default: one named like it)",
    )
    .option("--description <text>", "what it lets a token do")
    .option("--resource <name>", "where the name splits, when the action has several words")
    .option("--role <name>", "the lowest role that gets the raw permissions")
    .action((name: string, options: NewOptions, command: Command) =>
      console.log(runNew(settingsOf(command), name, options)),
    );
}
