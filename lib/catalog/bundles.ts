import { isDestructive } from "./actions";
import { BUNDLE_SHAPE } from "./bundle-shape";
import { Definitions } from "./definitions";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import { type Migration, mayOverlap } from "./migrations";
import { checkNamingStyle } from "./naming";
import type { ProblemLog } from "./problems";
import type { RawPermissions } from "./raw-permissions";
import { readFields, type Values } from "./read-fields";
import type { SourceFile } from "./source";
import { titleize } from "./titleize";
import type { AssignablePermission } from "./types";

/** An assignable permission before its resource's title is known. */
export interface Bundle {
  readonly file: string;
  readonly category: string;
  readonly resource: string;
  readonly permission: Omit<AssignablePermission, "title">;
}

export interface Bundles {
  readonly all: readonly Bundle[];
  /** Also holds the names of files that have a problem. */
  readonly mentioned: ReadonlySet<string>;
}

type BundleFields = Values<typeof BUNDLE_SHAPE>;

export const BUNDLE_NAME = /^[a-z][a-z0-9]*(_[a-z0-9]+)+$/;

const FOR_TOKENS = "granular_access_token";
export const CONSUMERS = [FOR_TOKENS, "role"];
// Only the first has an effect here.
export const CONDITIONS = ["admin", "gitlab_team_member", "saas", "self_managed"];

export function readBundles(
  log: ProblemLog,
  files: readonly SourceFile[],
  raw: RawPermissions,
  migrations: readonly Migration[] = [],
): Bundles {
  const definitions = new Definitions(log, {
    base: BUNDLES_DIR,
    pattern: "<category>/<resource>/<action>.yml",
    validName: BUNDLE_NAME,
    nameExample: "run_job",
  });
  const all: Bundle[] = [];
  for (const file of files) {
    if (file.stem === "metadata" && file.document && !("permissions" in file.document)) {
      log.unsafe(file.path, "It is neither a permission nor a metadata file.", "Rename it to .metadata.yml.");
      continue;
    }
    const fields = readFields(log, file, BUNDLE_SHAPE, "unsafe");
    checkReferences(log, file.path, fields, raw);

    const folder = file.folders.at(-1) ?? "";
    const { name, action = file.stem, resource = folder } = fields;
    if (!definitions.claim(file, name, [`${file.stem}_${folder}`, `${action}_${resource}`]) || !name) continue;
    // A deprecated file has to keep the name that tokens store, however bad.
    if (!fields.deprecated) checkNamingStyle(log, file.path, action, resource);
    const permission = toPermission(name, action, fields, raw);
    all.push({ file: file.path, category: file.folders[0] ?? "", resource: folder, permission });
  }
  checkOneBundleEach(log, all, migrations);
  return { all, mentioned: definitions.mentioned };
}

function toPermission(name: string, action: string, fields: BundleFields, raw: RawPermissions): Bundle["permission"] {
  const { description = "", permissions = [], boundaries = [], deprecated = false } = fields;
  const adminConditions = (fields.assignable_when ?? []).filter(({ condition }) => condition === "admin");
  return {
    name,
    action,
    actionTitle: titleize(action),
    description,
    permissions: permissions.filter((each) => raw.byName.has(each)),
    boundaries,
    offered: !deprecated && (fields.available_for?.includes(FOR_TOKENS) ?? true),
    deprecated,
    destructive: fields.destructive ?? isDestructive(action),
    adminOnlyAt: boundaries.filter((type) => adminConditions.some((each) => each.boundaries?.includes(type) ?? true)),
  };
}

function checkReferences(log: ProblemLog, file: string, fields: BundleFields, raw: RawPermissions): void {
  for (const name of fields.permissions ?? []) {
    if (raw.mentioned.has(name)) continue;
    // GitLab does not validate deprecated files, so they can outlive a raw permission.
    log[fields.deprecated ? "tolerated" : "unsafe"](
      file,
      `The raw permission "${name}" is not defined.`,
      `Correct the name, remove it, or define it in ${RAW_DIR}/<resource>/<action>.yml.`,
    );
  }
  for (const consumer of fields.available_for ?? []) {
    if (CONSUMERS.includes(consumer)) continue;
    log.tolerated(file, `"available_for" holds the unknown value "${consumer}".`, `Use ${CONSUMERS.join(" or ")}.`);
  }
  for (const { condition } of fields.assignable_when ?? []) {
    if (CONDITIONS.includes(condition)) continue;
    log.tolerated(
      file,
      `The condition "${condition}" is unknown, and is ignored.`,
      `Use one of: ${CONDITIONS.join(", ")}.`,
    );
  }
  for (const type of new Set(fields.assignable_when?.flatMap((each) => each.boundaries ?? []))) {
    if (fields.boundaries?.includes(type) ?? true) continue;
    log.tolerated(file, `"assignable_when" names the ${type} boundary, which "boundaries" lacks.`, "Make them agree.");
  }
}

function checkOneBundleEach(log: ProblemLog, bundles: readonly Bundle[], migrations: readonly Migration[]): void {
  const holders = new Map<string, Bundle[]>();
  for (const bundle of bundles) {
    if (bundle.permission.deprecated) continue;
    for (const name of bundle.permission.permissions) {
      const earlier = holders.get(name) ?? [];
      const holder = earlier.find((each) => !mayOverlap(migrations, each.permission.name, bundle.permission.name));
      if (holder === undefined) holders.set(name, [...earlier, bundle]);
      else {
        log.unsafe(
          bundle.file,
          `The raw permission "${name}" is also in ${holder.permission.name} (${holder.file}).`,
          'Keep it in one of the two, or mark the older one "deprecated: true".',
        );
      }
    }
  }
}
