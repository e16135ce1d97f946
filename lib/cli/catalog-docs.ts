import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Command } from "commander";
import { boundaryTypesOf } from "@/lib/api/authorization";
import { targetOf } from "@/lib/catalog/apis/read-operation";
import type { OutsideApi } from "@/lib/catalog/apis/types";
import { GENERATED_MARK, prose, type ReferencePage, referencePage } from "@/lib/catalog/reference";
import { titleize } from "@/lib/catalog/titleize";
import { snapshotFile } from "@/lib/catalog-changes/plan/snapshot";
import { AppError } from "@/lib/errors/app-error";
import { builtInOperations } from "@/lib/server/built-in-operations";
import { type Configuration, readSafeConfiguration } from "@/lib/server/configuration";
import type { Settings } from "@/lib/server/settings";
import { assertOwnFolder } from "./catalog-new";
import { type Generated, refresh, textIn } from "./generated";
import { settingsOf } from "./shared";

const restPage = ({ routes }: Configuration): ReferencePage => ({
  title: "REST reference",
  description: "The routes of this server, by the permission that each needs.",
  columns: ["Method", "Path"],
  entries: routes
    .filter(({ internal }) => !internal)
    .map(({ method, base, path, summary, authorization }) => ({
      kind: method,
      target: base + path,
      summary,
      permissions: authorization.permissions ?? [],
      boundaryTypes: boundaryTypesOf(authorization),
      skip: authorization.skip,
    })),
});

const graphqlPage = ({ graphqlOperations }: Configuration): ReferencePage => ({
  title: "GraphQL reference",
  description: "The queries, mutations, types and fields of /api/graphql, by the permission that each needs.",
  columns: ["Kind", "Name"],
  entries: graphqlOperations.map((operation) => ({
    ...operation,
    kind: titleize(operation.kind),
    target: operation.name,
  })),
});

function outsidePage({ title, description, operations }: OutsideApi): ReferencePage {
  const forms = new Set(operations.map(({ form }) => form));
  return {
    title: `${title} reference`,
    description,
    columns:
      forms.size > 1 ? ["Method or kind", "Path or name"] : forms.has("named") ? ["Kind", "Name"] : ["Method", "Path"],
    entries: operations.map((each) =>
      each.form === "rest"
        ? { ...each, kind: each.method, target: targetOf(each) }
        : { ...each, kind: titleize(each.kind), target: each.ownName },
    ),
  };
}

/** The reference pages, and the snapshot of built-in operations that a later plan compares with. */
export function generatedDocs(settings: Settings, out = join(settings.configDir, "../docs/reference")): Generated[] {
  const configuration = readSafeConfiguration(settings);
  const { catalog } = configuration;
  const pages: [string, ReferencePage][] = [
    ["rest.md", restPage(configuration)],
    ["graphql.md", graphqlPage(configuration)],
    ...[...catalog.apis.values()].map((api): [string, ReferencePage] => [`api-${api.name}.md`, outsidePage(api)]),
  ];
  const links = pages.map(([path, { title, entries }]) => `| [${prose(title)}](${path}) | ${entries.length} |`);
  const index = `${GENERATED_MARK}\n\n# What each permission allows\n\n| API | Operations |\n|---|---|\n${links.join("\n")}\n`;
  const files = [
    { path: "README.md", text: index },
    ...pages.map(([path, page]) => ({ path, text: referencePage(catalog, page) })),
  ];

  const isOurs = (path: string): boolean => textIn(join(out, path))?.startsWith(GENERATED_MARK) ?? true;
  const theirs = files.find(({ path }) => !isOurs(path));
  if (theirs)
    throw new AppError(
      "conflict",
      `${join(out, theirs.path)} was not written by this command, and would be lost. Name another folder with --out.`,
    );
  const present = existsSync(out) ? readdirSync(out).filter((path) => /^api-.*\.md$/.test(path)) : [];
  return [
    { root: out, files, leftOver: present.filter((path) => isOurs(path) && !files.some((file) => file.path === path)) },
    { root: settings.configDir, files: [snapshotFile(builtInOperations(configuration))] },
  ];
}

export function addDocsCommand(catalog: Command): void {
  catalog
    .command("docs")
    .description("write the REST, GraphQL and outside APIs' reference, and the config folder's operations.json")
    .option("--out <dir>", "where the pages go (default: docs/reference, beside the config folder)")
    .option("--check", "write nothing, and fail if anything is stale")
    .action((options: { out?: string; check?: boolean }, command: Command) => {
      const settings = settingsOf(command);
      if (!options.check) assertOwnFolder(settings.configDir);
      console.log(refresh(generatedDocs(settings, options.out ? resolve(options.out) : undefined), options));
    });
}
