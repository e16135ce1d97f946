import { outsideOperations } from "./apis/operations";
import { readApis } from "./apis/read-apis";
import { readBundles } from "./bundles";
import { arrangeBundles } from "./categories";
import { deepFreeze } from "./deep-freeze";
import { featuresOrDefaults, legacyScopesOrDefaults, rolesOrDefaults } from "./defaults";
import { AUTHZ_DIR, BUNDLES_DIR, RAW_DIR } from "./layout";
import { expectedOf, readManagement, reservedNames, withManagement } from "./management";
import { readMetadata } from "./metadata";
import { checkMigrations, readMigrations } from "./migrations";
import { checkOperations } from "./operations";
import { readPresets } from "./presets";
import { ProblemLog } from "./problems";
import { readRawPermissions } from "./raw-permissions";
import { readSite, WITHOUT_FILE } from "./site";
import { hasEntry, isMetadata, readFolder, type Source } from "./source";
import { checkStrayFiles } from "./stray-files";
import type { AssignablePermission, Catalog, CatalogProblem, DeclaredOperation } from "./types";

export interface LoadOptions {
  /** Checked against the catalog, so that each can be reached by some token. */
  readonly operations?: readonly DeclaredOperation[];
  /** A config folder whose roles, legacy scopes and features stand in where `configDir` has none. */
  readonly defaultsDir?: string;
}

const GRANTS_NOTHING: Catalog = deepFreeze({
  raw: new Map(),
  assignable: new Map(),
  bundlesByRaw: new Map(),
  categories: [],
  roles: new Map(),
  anonymous: new Set(),
  everyone: new Set(),
  bot: new Set(),
  legacyScopes: new Map(),
  features: [],
  presets: [],
  renames: [],
  site: WITHOUT_FILE,
  apis: new Map(),
});

/** With any unsafe problem the catalog is empty, so a caller that overlooks the problems still allows nothing. */
export function loadCatalog(
  configDir: string,
  options: LoadOptions = {},
): { catalog: Catalog; problems: CatalogProblem[] } {
  const log = new ProblemLog();
  const catalog = readCatalog({ root: configDir, log }, options);
  return { catalog: catalog && log.unsafeCount === 0 ? deepFreeze(catalog) : GRANTS_NOTHING, problems: log.all };
}

function readCatalog(source: Source, { operations = [], defaultsDir }: LoadOptions): Catalog | undefined {
  const { log } = source;
  if (!hasEntry(source, AUTHZ_DIR)) {
    log.unsafe(AUTHZ_DIR, `There is no catalog in ${source.root}.`, `Name the folder that contains ${AUTHZ_DIR}/.`);
    return undefined;
  }

  checkStrayFiles(source);
  const site = readSite(source);
  const management =
    site.management === "package" && defaultsDir ? readManagement(defaultsDir, operations, site.words) : undefined;
  const reserved = management && reservedNames(management);
  const raw = readRawPermissions(log, withManagement(log, readFolder(source, RAW_DIR), management?.raw, reserved));
  const unsafeBefore = log.unsafeCount;
  const files = withManagement(log, readFolder(source, BUNDLES_DIR), management?.bundles, reserved);
  const bundleFiles = files.filter((file) => !isMetadata(file));
  if (raw.mentioned.size === 0) {
    log.unsafe(RAW_DIR, "There are no raw permissions.", "Define each in <resource>/<action>.yml here.");
  }
  if (bundleFiles.length === 0) {
    log.unsafe(
      BUNDLES_DIR,
      "There are no assignable permissions.",
      "Define each in <category>/<resource>/<action>.yml here.",
    );
  }
  // Everything else refers to these two, and would only repeat that they are missing.
  if (raw.mentioned.size === 0 || bundleFiles.length === 0) return undefined;

  const migrations = readMigrations(source);
  const bundles = readBundles(log, bundleFiles, raw, migrations);
  const bundlesIntact = log.unsafeCount === unsafeBefore;
  const { assignable, categories } = arrangeBundles(log, bundles.all, readMetadata(log, files.filter(isMetadata)));
  const renames = checkMigrations(log, migrations, bundles);
  const apis = readApis(source, { raw: raw.mentioned, bundles: bundles.mentioned });
  // An undefined permission is already reported, in the API's own file.
  const outside = outsideOperations({ apis }).filter((each) =>
    each.permissions.every((name) => raw.mentioned.has(name)),
  );
  checkOperations(log, [...expectedOf(operations, raw.mentioned), ...outside], {
    raw,
    bundles: bundles.all,
    bundlesIntact,
  });

  const defaults = defaultsDir === undefined ? undefined : { root: defaultsDir, log };
  const context = { source, defaults, raw, bundleNames: bundles.mentioned, management };
  const features = featuresOrDefaults(context);
  return {
    raw: raw.byName,
    assignable,
    bundlesByRaw: indexByRaw(assignable.values()),
    categories,
    site,
    ...rolesOrDefaults(context),
    features,
    legacyScopes: legacyScopesOrDefaults(context, features),
    presets: readPresets(source, { assignable, renames }, bundles.mentioned),
    renames,
    apis,
  };
}

function indexByRaw(bundles: Iterable<AssignablePermission>): Catalog["bundlesByRaw"] {
  const index = new Map<string, AssignablePermission[]>();
  for (const bundle of bundles) {
    for (const name of bundle.permissions) index.set(name, [...(index.get(name) ?? []), bundle]);
  }
  return index;
}
