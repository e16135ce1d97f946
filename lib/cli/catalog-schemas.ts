import { relative, resolve, sep } from "node:path";
import type { Command } from "commander";
import { needsFileSchema } from "@/lib/calls/needs-file";
import { authzFormats } from "@/lib/catalog/schemas/authz-formats";
import { type FileFormat, jsonSchemaOf, objectSchema } from "@/lib/catalog/schemas/json-schema";
import { otherFormats } from "@/lib/catalog/schemas/other-formats";
import { ACKNOWLEDGED_FILE, ACKNOWLEDGED_SHAPE } from "@/lib/catalog-changes/plan/acknowledgements";
import { type Generated, refresh } from "./generated";
import { settingsOf } from "./shared";

export const fileFormats = (): FileFormat[] => [
  ...authzFormats(),
  ...otherFormats(),
  {
    name: "acknowledged",
    title: "Acknowledged changes",
    globs: [ACKNOWLEDGED_FILE],
    schema: objectSchema(ACKNOWLEDGED_SHAPE, {
      changes: "Widening and breaking changes that `catalog plan` lets pass.",
    }),
  },
  { name: "needs", title: "What a tool needs", globs: ["**/*.needs.yml"], schema: jsonSchemaOf(needsFileSchema) },
];

export function generatedSchemas(root: string): Generated {
  const files = fileFormats().map(({ name, title, schema }) => {
    const document = { $schema: "http://json-schema.org/draft-07/schema#", title: `Scopewright: ${title}`, ...schema };
    return { path: `${name}.json`, text: `${JSON.stringify(document, null, 2)}\n` };
  });
  return { root, files };
}

/** For the YAML language server, whose paths are relative to the folder that the editor has open. */
export function editorSettings(workspace: string, schemasDir: string, configDir: string): object {
  const below = (folder: string, path: string): string =>
    [...relative(workspace, folder).split(sep), path].filter(Boolean).join("/");
  const entries = fileFormats().map(({ name, globs }) => [
    `./${below(schemasDir, `${name}.json`)}`,
    globs.map((glob) => (glob.startsWith("**") ? glob : below(configDir, glob))),
  ]);
  return { "yaml.schemas": Object.fromEntries(entries) };
}

export function addSchemasCommand(catalog: Command): void {
  catalog
    .command("schemas")
    .description("write a JSON Schema for each kind of YAML file, so that editors complete and check them")
    .option("--out <dir>", "where they go", "schemas")
    .option("--check", "write nothing, and fail if any is stale")
    .option("--editor", "write nothing, and print the settings that tell an editor which file has which schema")
    .action((options: { out: string; check?: boolean; editor?: boolean }, command: Command) => {
      const out = resolve(options.out);
      if (options.editor)
        console.log(JSON.stringify(editorSettings(process.cwd(), out, settingsOf(command).configDir), null, 2));
      else console.log(refresh([generatedSchemas(out)], options));
    });
}
