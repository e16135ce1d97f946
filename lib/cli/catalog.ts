import type { Command } from "commander";
import { formatProblems } from "@/lib/catalog/problems";
import { catalogTree } from "@/lib/catalog/tree";
import type { Catalog } from "@/lib/catalog/types";
import { AppError } from "@/lib/errors/app-error";
import { readConfiguration, readSafeConfiguration } from "@/lib/server/configuration";
import { addDocsCommand } from "./catalog-docs";
import { addNewCommand } from "./catalog-new";
import { addPlanCommand } from "./catalog-plan";
import { addRenameCommand } from "./catalog-rename";
import { addSchemasCommand } from "./catalog-schemas";
import { settingsOf } from "./shared";

function treeText({ categories }: Catalog): string {
  const lines = categories.flatMap((category) => [
    category.name,
    ...category.resources.flatMap((resource) => [
      `  ${resource.name}`,
      ...resource.permissions.map(({ name, boundaries }) => `    ${name} (${boundaries.join(", ")})`),
    ]),
  ]);
  return lines.join("\n");
}

export function addCatalogCommands(program: Command): void {
  const catalog = program.command("catalog").description("check and show the permission catalog");

  catalog
    .command("validate")
    .description("list every problem in the catalog, with its file and its fix")
    .action((_options, command: Command) => {
      const { catalog, problems } = readConfiguration(settingsOf(command));
      if (problems.length > 0) throw new AppError("bad_setup", formatProblems(problems));
      console.log(
        `The catalog is valid: ${catalog.assignable.size} assignable permissions, ${catalog.raw.size} raw permissions, ${catalog.roles.size} roles.`,
      );
    });

  catalog
    .command("tree")
    .description("show the permissions that a token can hold")
    .option("--json", "print the document of GET /api/v1/catalog")
    .action((options: { json?: boolean }, command: Command) => {
      const { catalog } = readSafeConfiguration(settingsOf(command));
      console.log(options.json ? JSON.stringify(catalogTree(catalog), null, 2) : treeText(catalog));
    });

  addNewCommand(catalog);
  addPlanCommand(catalog);
  addRenameCommand(catalog);
  addDocsCommand(catalog);
  addSchemasCommand(catalog);
}
