import { z } from "zod";
import { Definitions, SNAKE_CASE } from "./definitions";
import { type Field, flag, namesOrNone, optional, text } from "./fields";
import { LEGACY_SCOPES_DIR } from "./layout";
import type { ProblemLog } from "./problems";
import type { KeepDefined } from "./raw-references";
import { readFields } from "./read-fields";
import type { SourceFile } from "./source";
import { BREADTHS, type Feature, type LegacyScope, TOKEN_TYPES, UNLOCKS } from "./types";

const allOrNames: Field<"all" | string[]> = {
  schema: z.union([z.literal("all"), namesOrNone.schema]),
  expected: 'the word "all", or a list of raw permissions',
};
const oneOf = <const T extends readonly string[]>(words: T): Field<T[number]> => ({
  schema: z.enum(words),
  expected: `one of ${words.join(", ")}`,
  optional: true,
});

export const LEGACY_SCOPE_SHAPE = {
  name: text,
  description: text,
  permissions: allOrNames,
  personal_only: optional(namesOrNone),
  bots_also_need: optional(text),
  token_types: optional({
    schema: z.array(z.enum(TOKEN_TYPES)).min(1),
    expected: "a list of one or more of personal, group and project",
  }),
  admin_only: optional(flag),
  feature: optional(text),
  unlocks: oneOf(UNLOCKS),
  breadth: oneOf(BREADTHS),
};

interface DeclaredScope {
  readonly file: string;
  readonly scope: LegacyScope;
}

/** `read_*` stands for every raw permission whose action is `read`. */
function expand(listed: readonly string[], rawNames: readonly string[]): string[] {
  return listed.flatMap((name) => {
    const matches = /^[a-z_]+_\*$/.test(name) ? rawNames.filter((raw) => raw.startsWith(name.slice(0, -1))) : [];
    return matches.length > 0 ? matches : name;
  });
}

export function readLegacyScopes(
  log: ProblemLog,
  files: readonly SourceFile[],
  keepDefined: KeepDefined,
  rawNames: readonly string[],
): DeclaredScope[] {
  const definitions = new Definitions(log, {
    base: LEGACY_SCOPES_DIR,
    pattern: "<name>.yml",
    validName: SNAKE_CASE,
    nameExample: "read_api",
  });
  return files.flatMap((file) => {
    const fields = readFields(log, file, LEGACY_SCOPE_SHAPE, "unsafe");
    const listed = fields.permissions ?? [];
    const permissions = listed === "all" ? listed : new Set(keepDefined(file.path, expand(listed, rawNames)));
    if (!definitions.claim(file, fields.name, [file.stem])) return [];
    if (fields.name === "granular") {
      log.unsafe(
        file.path,
        'The name "granular" is reserved: every fine-grained token carries it.',
        "Choose another name.",
      );
    }
    const scope: LegacyScope = {
      name: file.stem,
      description: fields.description ?? "",
      permissions,
      personalOnly: new Set(expand(fields.personal_only ?? [], rawNames)),
      botsAlsoNeed: fields.bots_also_need ?? null,
      tokenTypes: fields.token_types ?? TOKEN_TYPES,
      adminOnly: fields.admin_only === true || fields.unlocks !== undefined,
      feature: fields.feature ?? null,
      unlocks: fields.unlocks ?? null,
      breadth: permissions === "all" ? "everything" : (fields.breadth ?? "broad"),
    };
    return { file: file.path, scope };
  });
}

/** These keys restrict a scope, so a misspelled name in one is unsafe. */
export function checkReferences(
  log: ProblemLog,
  scopes: readonly DeclaredScope[],
  features: readonly Feature[],
  rawNames: ReadonlySet<string>,
): void {
  for (const { file, scope } of scopes) {
    const unknown = (key: string, name: string): void =>
      log.unsafe(file, `"${key}" names "${name}", which is not defined.`, "Correct the name, or remove it.");
    for (const name of scope.personalOnly) if (!rawNames.has(name)) unknown("personal_only", name);
    if (scope.feature && !features.some(({ key }) => key === scope.feature)) unknown("feature", scope.feature);
    if (scope.botsAlsoNeed && !scopes.some((other) => other.scope.name === scope.botsAlsoNeed))
      unknown("bots_also_need", scope.botsAlsoNeed);
  }
}
