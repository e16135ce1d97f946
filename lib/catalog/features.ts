import { Definitions, SNAKE_CASE } from "./definitions";
import { flag, names, optional, text } from "./fields";
import { FEATURES_DIR } from "./layout";
import type { ProblemLog } from "./problems";
import type { KeepDefined } from "./raw-references";
import { readFields } from "./read-fields";
import type { SourceFile } from "./source";
import type { Feature } from "./types";

export const FEATURE_SHAPE = { name: text, description: text, permissions: names, registry: optional(flag) };

export function readFeatures(log: ProblemLog, files: readonly SourceFile[], keepDefined: KeepDefined): Feature[] {
  const definitions = new Definitions(log, {
    base: FEATURES_DIR,
    pattern: "<key>.yml",
    validName: SNAKE_CASE,
    nameExample: "container_registry",
  });
  return files.flatMap((file) => {
    const {
      name = "",
      description = "",
      permissions = [],
      registry = false,
    } = readFields(log, file, FEATURE_SHAPE, "unsafe");
    const feature = {
      key: file.stem,
      name,
      description,
      registry,
      permissions: new Set(keepDefined(file.path, permissions)),
    };
    return definitions.claim(file, file.stem, [file.stem]) ? feature : [];
  });
}
