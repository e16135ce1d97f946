import { isDestructive } from "@/lib/catalog/actions";
import { BUNDLES_DIR, MIGRATIONS_DIR } from "@/lib/catalog/layout";
import { metadataFile, type NewFile, yamlFile } from "@/lib/catalog/new-files";
import { keepsName, renameKey, renameOf } from "@/lib/catalog/renames";
import type { AssignablePermission, Catalog } from "@/lib/catalog/types";
import { Folder } from "./folder";
import type { NameChange } from "./holders";
import { refuse, shareOut } from "./share-out";

export interface RenameRequest extends NameChange {
  /** Raw permissions, by new name. */
  readonly given: ReadonlyMap<string, readonly string[]>;
  readonly now: Date;
}

export interface RenameFiles {
  readonly files: NewFile[];
  readonly oldFile: string;
  readonly migrationFile: string;
  /** What each new name holds, or in a split that keeps the old name, will hold. */
  readonly shares: ReadonlyMap<string, readonly string[]>;
}

const VALID_NAME = /^[a-z][a-z0-9]*(_[a-z0-9]+)+$/;
const MAX_NAME_LENGTH = 100;

function newBundles(folder: Folder, old: AssignablePermission, shares: RenameFiles["shares"]): NewFile[] {
  const oldFile = folder.fileOf(old.name);
  const { destructive, available_for, assignable_when, feature_category } = oldFile.document ?? {};
  const fresh = [...shares]
    .filter(([name]) => !folder.catalog.assignable.has(name))
    .map(([name, permissions]) => ({ name, permissions, ...folder.homeOf(name, oldFile) }));
  // The wizard's warning must not get lost with the word that caused it.
  const marked = shares.has(old.name) || fresh.some(({ action }) => isDestructive(action));
  const mark = old.destructive && !marked ? true : shares.size === 1 ? destructive : undefined;
  const describe = (permissions: readonly string[]): string =>
    shares.size === 1 ? old.description : permissions.map((raw) => folder.catalog.raw.get(raw)?.description).join(" ");
  const description = folder.descriptionOfResource(oldFile) ?? old.description;
  return [
    ...[...new Set(fresh.filter(({ isNew }) => isNew).map((each) => each.folder))].map((each) =>
      metadataFile(each, { description }),
    ),
    ...fresh.map(({ name, permissions, folder: home, action }) =>
      yamlFile(`${BUNDLES_DIR}/${home}/${action}.yml`, {
        name,
        description: describe(permissions),
        permissions,
        boundaries: old.boundaries,
        destructive: mark,
        available_for,
        assignable_when,
        feature_category,
      }),
    ),
  ];
}

/** The first step of a rename or split. In this order, no part of the list gives a catalog that allows more. */
export function renameFiles(root: string, catalog: Catalog, request: RenameRequest): RenameFiles {
  const { from, to, given, now } = request;
  const folder = new Folder(root, catalog);
  const old = folder.bundle(from);
  const others = to.filter((name) => name !== from);
  const invalid = others.find((n) => !catalog.assignable.has(n) && (!VALID_NAME.test(n) || n.length > MAX_NAME_LENGTH));
  if (invalid !== undefined)
    throw refuse(
      `${JSON.stringify(invalid)} is not a valid name. Write <action>_<resource> in lower case, as in run_job.`,
    );
  if (others.length === 0) throw refuse(`${from} has that name already.`);
  for (const name of [from, ...others]) {
    const earlier = renameOf(catalog, name);
    if (!earlier) continue;
    const advice = earlier.retired
      ? "Delete that file first."
      : `To undo that, run "catalog rename ${name} --reverse".`;
    throw refuse(`${earlier.file} already renames ${name} to ${earlier.to.join(", ")}. ${advice}`);
  }

  const shares = shareOut(catalog, old, to, given);
  const reversed = catalog.renames.find((each) => renameKey(each) === renameKey(request));
  const stamp = now.toISOString().replace(/\D/g, "").slice(0, 14);
  const migrationFile = reversed?.file ?? `${MIGRATIONS_DIR}/${stamp}_rename_${from}.yml`;
  const files = [
    ...(reversed ? folder.reverse(reversed.file, false) : [yamlFile(migrationFile, { from, to })]),
    ...(keepsName(request) ? [] : folder.deprecate(from, true)),
    ...others.filter((name) => catalog.assignable.has(name)).flatMap((name) => folder.deprecate(name, false)),
    ...newBundles(folder, old, shares),
    ...folder.presets([from], to),
  ];
  return { files, oldFile: folder.fileOf(from).path, migrationFile, shares };
}

/** The old name is offered again, and the new ones are deprecated. All keep working while tokens go back. */
export function reversalFiles(root: string, catalog: Catalog, from: string): NameChange & { files: NewFile[] } {
  const rename = renameOf(catalog, from);
  if (!rename) {
    const meant = catalog.renames.find(({ to, reversed }) => !reversed && to.includes(from));
    if (meant) throw refuse(`Give the old name: ${meant.from}.`);
    const done = catalog.renames.some((each) => each.from === from);
    throw refuse(done ? `The rename of ${from} is reversed already.` : `No migration renames ${from}.`);
  }
  if (rename.retired) throw refuse(`The file of ${from} has been removed. Put it back first.`);
  const others = rename.to.filter((name) => name !== from);
  const later = others.find((name) => renameOf(catalog, name));
  if (later !== undefined) throw refuse(`${later} has been renamed since. Reverse that first.`);

  const folder = new Folder(root, catalog);
  const files = [
    ...folder.reverse(rename.file, true),
    ...others.flatMap((name) => folder.deprecate(name, true)),
    ...folder.deprecate(from, false),
    ...folder.presets(rename.to, [from]),
  ];
  return { from, to: rename.to, files };
}
