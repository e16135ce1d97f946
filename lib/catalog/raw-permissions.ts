import { Definitions } from "./definitions";
import { boundaries, ignored, optional, text } from "./fields";
import { RAW_DIR } from "./layout";
import { checkNamingStyle } from "./naming";
import type { ProblemLog } from "./problems";
import { readFields } from "./read-fields";
import { isMetadata, type SourceFile } from "./source";
import type { RawPermission } from "./types";

export interface RawPermissions {
  readonly byName: ReadonlyMap<string, RawPermission>;
  /** Also holds the names of files that have a problem. */
  readonly mentioned: ReadonlySet<string>;
}

export const RAW_NAME = /^_?[a-z][a-z0-9]*(_[a-z0-9]+)+$/;

export const RAW_SHAPE = {
  name: text,
  description: text,
  boundaries: optional(boundaries),
  action: optional(text),
  resource: optional(text),
  conditionally_enables: ignored,
  feature_category: ignored,
};

export function readRawPermissions(log: ProblemLog, files: readonly SourceFile[]): RawPermissions {
  const definitions = new Definitions(log, {
    base: RAW_DIR,
    pattern: "<resource>/<action>.yml",
    validName: RAW_NAME,
    nameExample: "retry_job",
  });
  const byName = new Map<string, RawPermission>();
  for (const file of files) {
    if (isMetadata(file)) continue;
    const folder = file.folders.at(-1) ?? "";
    const fields = readFields(log, file, RAW_SHAPE, "tolerated");
    const { name, description = "", action = file.stem, resource = folder } = fields;
    if (!definitions.claim(file, name, [`${file.stem}_${folder}`, `${action}_${resource}`]) || !name) continue;
    checkNamingStyle(log, file.path, action, resource);
    byName.set(name, { name, description });
  }
  return { byName, mentioned: definitions.mentioned };
}
