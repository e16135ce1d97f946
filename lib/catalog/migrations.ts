import { z } from "zod";
import type { Bundle } from "./bundles";
import { type Field, flag, names, optional, text } from "./fields";
import { MIGRATIONS_DIR } from "./layout";
import type { ProblemLog } from "./problems";
import { readFields } from "./read-fields";
import { keepsName, renameKey, renameOf } from "./renames";
import { readFolder, type Source } from "./source";
import type { Rename } from "./types";

const nameOrNames: Field<string[]> = {
  schema: z.union([names.schema, text.schema.transform((name) => [name])]),
  expected: "a name, or a list of one or more names",
};

export const MIGRATION_SHAPE = { from: text, to: nameOrNames, reversed: optional(flag) };

export type Migration = Omit<Rename, "retired">;

/** In the order of their file names. None leads in a circle, so following them ends. */
export function readMigrations(source: Source): Migration[] {
  const { log } = source;
  const read: Rename[] = [];
  const leadsTo = (name: string, goal: string): boolean =>
    name === goal ||
    (renameOf({ renames: read }, name)?.to.some((next) => next !== name && leadsTo(next, goal)) ?? false);

  for (const file of readFolder(source, MIGRATIONS_DIR)) {
    const { from, to, reversed = false } = readFields(log, file, MIGRATION_SHAPE, "unsafe");
    if (!from || !to) continue;
    const migration = { file: file.path, from, to, reversed, retired: false };
    const others = to.filter((name) => name !== from);
    const twin =
      read.find((each) => renameKey(each) === renameKey(migration)) ??
      (reversed ? undefined : renameOf({ renames: read }, from));
    if (others.length === 0) log.unsafe(file.path, `It renames "${from}" to itself.`, 'Put the new name in "to".');
    else if (twin) log.unsafe(file.path, `${twin.file} also renames "${from}".`, "Keep one of the two.");
    else if (!reversed && others.some((name) => leadsTo(name, from))) {
      log.unsafe(
        file.path,
        `With an earlier migration, it renames "${from}" back to itself.`,
        'To undo a rename, set "reversed: true" in its own file. If that one has finished, delete it.',
      );
    } else read.push(migration);
  }
  return read;
}

/** Until such a split has finished, the old bundle has to hold what it gives away too. */
export const mayOverlap = (migrations: readonly Migration[], a: string, b: string): boolean =>
  migrations.some((each) => keepsName(each) && [a, b].includes(each.from) && [a, b].every((n) => each.to.includes(n)));

const grantsOf = ({ permissions, boundaries }: Bundle["permission"]): string[] =>
  permissions.flatMap((raw) => boundaries.map((type) => `${raw} (${type})`));

/** A migration rewrites grants that nobody looks at again, so both sides must allow exactly the same. */
export function checkMigrations(
  log: ProblemLog,
  migrations: readonly Migration[],
  bundles: { readonly all: readonly Bundle[]; readonly mentioned: ReadonlySet<string> },
): Rename[] {
  const byName = new Map(bundles.all.map(({ permission }) => [permission.name, permission]));
  return migrations.map((migration) => {
    const { file, from, to, reversed } = migration;
    const old = byName.get(from);
    const absent = to.filter((name) => !byName.has(name));
    if (!old || (reversed && absent.length > 0)) return { ...migration, retired: true };

    for (const name of absent.filter((each) => !bundles.mentioned.has(each)))
      log.unsafe(file, `The assignable permission "${name}" is not defined.`, "Correct the name, or add its file.");
    if (absent.length > 0) return { ...migration, retired: false };

    const before = grantsOf(old);
    const after = [...new Set(to.flatMap((name) => byName.get(name) ?? []).flatMap(grantsOf))];
    const fix = `Give ${to.join(", ")} the permissions and boundaries of ${from}, no more and no less. If the migration has finished, delete this file.`;
    const gained = after.filter((each) => !before.includes(each));
    const lost = before.filter((each) => !after.includes(each));
    if (gained.length > 0) log.unsafe(file, `The new names hold more than "${from}": ${gained.join(", ")}.`, fix);
    if (lost.length > 0) log.unsafe(file, `The new names hold less than "${from}": ${lost.join(", ")}.`, fix);
    return { ...migration, retired: false };
  });
}
