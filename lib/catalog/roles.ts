import { z } from "zod";
import { Definitions, SNAKE_CASE } from "./definitions";
import { type Field, namesOrNone, optional, text } from "./fields";
import { ROLES_DIR } from "./layout";
import type { ProblemLog } from "./problems";
import type { KeepDefined } from "./raw-references";
import { readFields } from "./read-fields";
import { type DeclaredRole, resolveRoles } from "./role-inheritance";
import type { SourceFile } from "./source";
import type { Catalog } from "./types";

export type Roles = Pick<Catalog, "roles" | "anonymous" | "everyone" | "bot">;

const wholeLevel = z.int().min(1).max(1000);
const accessLevel: Field<number> = {
  schema: z.union([wholeLevel, z.string().regex(/^\d+$/).transform(Number).pipe(wholeLevel)]),
  expected: "a whole number from 1 to 1000",
};
const parents: Field<string[]> = {
  schema: z.union([text.schema.transform((name) => [name]), namesOrNone.schema]),
  expected: "a role's name, or a list of them",
};

export const AUDIENCE_SHAPE = { name: text, description: text, permissions: namesOrNone };
export const MEMBER_SHAPE = {
  name: text,
  description: text,
  access_level: accessLevel,
  inherits_from: optional(parents),
  permissions: optional(namesOrNone),
  project_permissions: optional(namesOrNone),
  group_permissions: optional(namesOrNone),
};

/** Those of the highest role at or below the level. A level above them all is on another scale, and gets only what it inherits. */
function heldAt({ roles }: Roles, level: number, type: "project" | "group"): string[] {
  const ladder = [...roles.values()];
  if (ladder.every(({ accessLevel }) => accessLevel < level)) return [];
  return [...(ladder.findLast(({ accessLevel }) => accessLevel <= level)?.permissions[type] ?? [])];
}

/** `packaged` holds token management's permissions, which each role gets by its level. */
export function readRoles(
  log: ProblemLog,
  files: readonly SourceFile[],
  keepDefined: KeepDefined,
  packaged?: Roles,
): Roles {
  const definitions = new Definitions(log, {
    base: ROLES_DIR,
    pattern: "<name>.yml",
    validName: SNAKE_CASE,
    nameExample: "release_manager",
  });
  const audiences = { anonymous: new Set<string>(), everyone: new Set<string>(), bot: new Set<string>() };
  const declared: DeclaredRole[] = [];
  for (const file of files) {
    const { path, stem } = file;
    if (stem === "anonymous" || stem === "everyone" || stem === "bot") {
      const { name, permissions = [] } = readFields(log, file, AUDIENCE_SHAPE, "unsafe");
      definitions.claim(file, name, [stem]);
      audiences[stem] = new Set(keepDefined(path, permissions));
      continue;
    }
    const fields = readFields(log, file, MEMBER_SHAPE, "unsafe");
    const anywhere = keepDefined(path, fields.permissions ?? []);
    const project = [...anywhere, ...keepDefined(path, fields.project_permissions ?? [])];
    const group = [...anywhere, ...keepDefined(path, fields.group_permissions ?? [])];
    if (!definitions.claim(file, fields.name, [stem]) || fields.access_level === undefined) continue;
    const { access_level: accessLevel, inherits_from: parents = [] } = fields;
    if (packaged) {
      project.push(...heldAt(packaged, accessLevel, "project"));
      group.push(...heldAt(packaged, accessLevel, "group"));
    }
    declared.push({ file: path, name: stem, accessLevel, parents, own: { project, group } });
  }
  for (const name of packaged?.bot ?? []) audiences.bot.add(name);
  const memberNames = new Set([...definitions.mentioned].filter((name) => !Object.hasOwn(audiences, name)));
  return { roles: resolveRoles(log, declared, memberNames), ...audiences };
}

/**
 * GitLab's own role files carry no access level, and name its internal abilities instead of API permissions.
 * One file that could be ours rules that out: a role that merely forgot its level must never bring in the defaults.
 */
export function areGitLabRoles(files: readonly SourceFile[]): boolean {
  const couldBeOurs = ({ stem, document }: SourceFile): boolean =>
    document === undefined || "access_level" in document || stem === "anonymous" || stem === "everyone";
  const listsAbilities = ({ document = {} }: SourceFile): boolean =>
    [document, document.project, document.group].some(
      (part) => typeof part === "object" && part !== null && "raw_permissions" in part,
    );
  return files.some(listsAbilities) && !files.some(couldBeOurs);
}
