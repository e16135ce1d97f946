import pluralize from "pluralize";
import { AppError } from "@/lib/errors/app-error";
import { withPermissions } from "./add-to-list";
import { SNAKE_CASE } from "./definitions";
import { BUNDLES_DIR, RAW_DIR, ROLES_DIR } from "./layout";
import { bundleFile, metadataFile, type NewFile, rawPermissionFile } from "./new-files";
import { ProblemLog } from "./problems";
import { isMetadata, readFolder, type SourceFile } from "./source";
import { titleize } from "./titleize";
import type { BoundaryType, Catalog } from "./types";

export interface NewPermission {
  /** The bundle's. */
  readonly name: string;
  /** Its raw permissions. Default: one of the same name. */
  readonly permissions?: readonly string[];
  readonly category?: string;
  readonly resource?: string;
  readonly boundaries?: readonly BoundaryType[];
  readonly description?: string;
  readonly role?: string;
}

const refuse = (message: string): AppError => new AppError("bad_parameter", message);

/** The longest of `resources` that the name ends in; else all but its first word. */
function split(name: string, resources: readonly string[]): { action: string; resource: string } {
  if (!SNAKE_CASE.test(name) || !name.includes("_"))
    throw refuse(
      `${JSON.stringify(name)} is not a permission's name. Write <action>_<resource> in lower case, as in read_invoice.`,
    );
  const known = resources.filter((each) => name.endsWith(`_${each}`)).sort((a, b) => b.length - a.length);
  const resource = known[0] ?? name.slice(name.indexOf("_") + 1);
  return { action: name.slice(0, -resource.length - 1), resource };
}

const things = (resource: string): string => pluralize(resource.replaceAll("_", " "));

function sentence({ action, resource }: { action: string; resource: string }): string {
  const [verb = "", ...rest] = action.split("_");
  return `${[titleize(verb), ...rest, things(resource)].join(" ")}.`;
}

function newBundle(
  wanted: NewPermission,
  named: { action: string; resource: string },
  tree: readonly SourceFile[],
): NewFile[] {
  const { resource } = named;
  const homes = new Set(tree.filter(({ folders }) => folders[1] === resource).map(({ folders }) => folders[0]));
  const category = wanted.category ?? (homes.size === 1 ? [...homes][0] : undefined);
  if (category === undefined) {
    const categories = [...new Set(tree.flatMap(({ folders }) => folders[0] ?? []))].join(", ");
    throw refuse(
      `Say with --category where the resource "${resource}" belongs: ${categories && `one of ${categories}, or `}a new one.`,
    );
  }
  // A new category's folder is named by its key, and "CI/CD" keeps its spelling in a metadata file.
  const isKnown = (key: string): boolean => tree.some(({ folders }) => folders[0] === key);
  const key = isKnown(category)
    ? category
    : category
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, "_")
        .replace(/^_|_$/g, "");
  if (key === "") throw refuse(`--category ${JSON.stringify(category)} has no letter or digit.`);
  const isDescribed = tree.some((file) => isMetadata(file) && file.folders.join("/") === `${key}/${resource}`);
  const { name, permissions = [name], boundaries = ["project"], description = sentence(named) } = wanted;
  return [
    ...(isKnown(key) || [key, titleize(key)].includes(category) ? [] : [metadataFile(key, { name: category })]),
    ...(isDescribed
      ? []
      : [metadataFile(`${key}/${resource}`, { description: `Lets a token <actions> ${things(resource)}.` })]),
    bundleFile({ ...named, category: key, description, permissions, boundaries }),
  ];
}

function intoBundle(root: string, wanted: NewPermission, file: SourceFile, held: readonly string[]): NewFile {
  const added = wanted.permissions?.filter((raw) => !held.includes(raw)) ?? [];
  if (added.length === 0)
    throw new AppError(
      "conflict",
      `${wanted.name} exists already, in ${file.path}. To add raw permissions to it, name them with --permissions.`,
    );
  const stray = (["category", "boundaries"] as const).find((option) => wanted[option] !== undefined);
  if (stray) throw refuse(`${wanted.name} exists already, so --${stray} does not apply. Edit ${file.path}.`);
  return withPermissions(root, file, added);
}

function intoRole(root: string, role: string, raws: readonly string[], roles: readonly SourceFile[]): NewFile[] {
  const file = roles.find(({ stem }) => stem === role);
  if (roles.length === 0)
    throw refuse(`This catalog has no ${ROLES_DIR}/, so the shipped roles apply. Copy that folder here first.`);
  if (!file)
    throw refuse(`There is no role ${JSON.stringify(role)}. There are: ${roles.map(({ stem }) => stem).join(", ")}.`);
  const held = [file.document?.permissions].flat();
  const added = raws.filter((raw) => !held.includes(raw));
  return added.length > 0 ? [withPermissions(root, file, added)] : [];
}

/** The files to write, in an order in which the catalog loads after each. */
export function filesForPermission(root: string, catalog: Catalog, wanted: NewPermission): NewFile[] {
  const read = (folder: string): SourceFile[] => readFolder({ root, log: new ProblemLog() }, folder);
  const tree = read(BUNDLES_DIR);
  const { name, resource, role, permissions: raws = [name] } = wanted;
  if (resource !== undefined && !name.endsWith(`_${resource}`)) throw refuse(`${name} does not end in _${resource}.`);
  const known = [...tree, ...read(RAW_DIR)].flatMap(({ folders }) => folders.at(-1) ?? []);
  const named = split(name, resource === undefined ? known : [resource]);
  const bundle = catalog.assignable.get(name);
  const existing = tree.find((file) => !isMetadata(file) && file.document?.name === name);
  if (bundle && !existing)
    throw new AppError("conflict", `${name} is one of token management's own permissions. Choose another name.`);

  const undefinedRaws = raws.filter((raw) => !catalog.raw.has(raw));
  const rawFiles = undefinedRaws.map((raw) => {
    const own = split(raw, raw.endsWith(`_${named.resource}`) ? [named.resource] : known);
    const isOnlyOne = bundle ? undefinedRaws.length === 1 : raws.length === 1;
    return rawPermissionFile({ ...own, description: (isOnlyOne && wanted.description) || sentence(own) });
  });
  return [
    ...rawFiles,
    ...(bundle && existing ? [intoBundle(root, wanted, existing, bundle.permissions)] : newBundle(wanted, named, tree)),
    ...(role === undefined ? [] : intoRole(root, role, raws, read(ROLES_DIR))),
  ];
}
