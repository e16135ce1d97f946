import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatedDocs } from "@/lib/cli/catalog-docs";
import { editorSettings, generatedSchemas } from "@/lib/cli/catalog-schemas";
import { staleFiles } from "@/lib/cli/generated";
import { PACKAGE_ROOT, SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { readSettings } from "@/lib/server/settings";

const SCHEMAS = join(PACKAGE_ROOT, "schemas");

test("the reference, operations.json and the schemas are up to date", () => {
  const stale = staleFiles([...generatedDocs(readSettings({})), generatedSchemas(SCHEMAS)]);
  expect(stale, 'Run "npm run generate", and commit what it writes').toEqual([]);
});

test("the editor's settings name every schema", () => {
  const settings = JSON.parse(readFileSync(join(PACKAGE_ROOT, ".vscode/settings.json"), "utf8"));
  expect(settings).toMatchObject(editorSettings(PACKAGE_ROOT, SCHEMAS, SHIPPED_CONFIG_DIR));
});
