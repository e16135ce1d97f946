import { z } from "zod";
import { Definitions, SNAKE_CASE } from "./definitions";
import { type Field, namesOrNone, text } from "./fields";
import { LEGACY_SCOPES_DIR } from "./layout";
import type { ProblemLog } from "./problems";
import type { KeepDefined } from "./raw-references";
import { readFields } from "./read-fields";
import type { SourceFile } from "./source";
import type { LegacyScope } from "./types";

const allOrNames: Field<"all" | string[]> = {
  schema: z.union([z.literal("all"), namesOrNone.schema]),
  expected: 'the word "all", or a list of raw permissions',
};
const SHAPE = { name: text, description: text, permissions: allOrNames };

export function readLegacyScopes(
  log: ProblemLog,
  files: readonly SourceFile[],
  keepDefined: KeepDefined,
): Map<string, LegacyScope> {
  const definitions = new Definitions(log, {
    base: LEGACY_SCOPES_DIR,
    pattern: "<name>.yml",
    validName: SNAKE_CASE,
    nameExample: "read_api",
  });
  const scopes = new Map<string, LegacyScope>();
  for (const file of files) {
    const { name, description = "", permissions: listed = [] } = readFields(log, file, SHAPE, "unsafe");
    const permissions = listed === "all" ? listed : new Set(keepDefined(file.path, listed));
    if (!definitions.claim(file, name, [file.stem])) continue;
    if (name === "granular") {
      log.unsafe(
        file.path,
        'The name "granular" is reserved: every fine-grained token carries it.',
        "Choose another name.",
      );
    }
    scopes.set(file.stem, { name: file.stem, description, permissions });
  }
  return scopes;
}
