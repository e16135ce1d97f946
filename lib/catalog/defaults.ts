import { readFeatures } from "./features";
import { AUTHZ_DIR, FEATURES_DIR, LEGACY_SCOPES_DIR, ROLES_DIR } from "./layout";
import { checkReferences, readLegacyScopes } from "./legacy-scopes";
import type { Management } from "./management";
import { nearMiss } from "./near-miss";
import type { RawPermissions } from "./raw-permissions";
import { keepDefinedOrReport, keepDefinedSilently } from "./raw-references";
import { areGitLabRoles, type Roles, readRoles } from "./roles";
import { hasEntry, holdsYaml, listFolder, readFolder, type Source } from "./source";
import type { Catalog } from "./types";

interface Context {
  readonly source: Source;
  readonly defaults: Source | undefined;
  readonly raw: RawPermissions;
  readonly bundleNames: ReadonlySet<string>;
  /** Set where the package supplies token management, and nothing else. */
  readonly management: Management | undefined;
}

export function rolesOrDefaults({ source, defaults, raw, bundleNames, management }: Context): Roles {
  const { log } = source;
  if (hasFolder(source, ROLES_DIR)) {
    const unsafeBefore = log.unsafeCount;
    const files = readFolder(source, ROLES_DIR);
    if (!areGitLabRoles(files)) {
      const roles = readRoles(log, files, keepDefinedOrReport(log, raw, bundleNames), management?.roles);
      if (roles.roles.size === 0 && log.unsafeCount === unsafeBefore) {
        log.unsafe(
          ROLES_DIR,
          "It defines no membership role.",
          "Add one, or remove the folder to use the default roles.",
        );
      } else if (management && !roles.roles.has(50) && log.unsafeCount === unsafeBefore) {
        log.tolerated(
          ROLES_DIR,
          "No role has access level 50, which whoever makes a top-level group or a personal project is given.",
          'Give the owners\' role "access_level: 50".',
        );
      }
      return roles;
    }
    log.tolerated(
      ROLES_DIR,
      `These are GitLab's own role files, which are not read. ${defaults ? "The default roles apply" : "No role applies"}.`,
      'Remove the folder, or write roles that have an "access_level".',
    );
  }
  // The user's read_issue is not the sample API's, and must not become public through the shipped anonymous role.
  if (management) return { ...management.roles, anonymous: new Set() };
  return readRoles(log, defaults ? readFolder(defaults, ROLES_DIR) : [], keepDefinedSilently(raw));
}

export function featuresOrDefaults({ source, defaults, raw, bundleNames, management }: Context): Catalog["features"] {
  const { log } = source;
  if (hasFolder(source, FEATURES_DIR))
    return readFeatures(log, readFolder(source, FEATURES_DIR), keepDefinedOrReport(log, raw, bundleNames, "unsafe"));
  if (management) return [];
  const features = readFeatures(log, defaults ? readFolder(defaults, FEATURES_DIR) : [], keepDefinedSilently(raw));
  return features.filter((feature) => feature.permissions.size > 0);
}

export function legacyScopesOrDefaults(
  { source, defaults, raw, bundleNames, management }: Context,
  features: Catalog["features"],
): Catalog["legacyScopes"] {
  const { log } = source;
  const rawNames = [...raw.byName.keys()];
  if (hasFolder(source, LEGACY_SCOPES_DIR)) {
    const scopes = readLegacyScopes(
      log,
      readFolder(source, LEGACY_SCOPES_DIR),
      keepDefinedOrReport(log, raw, bundleNames),
      rawNames,
    );
    checkReferences(log, scopes, features, raw.mentioned);
    return new Map(scopes.map(({ scope }) => [scope.name, scope]));
  }
  const scopes = readLegacyScopes(
    log,
    management?.legacyScopes ?? (defaults ? readFolder(defaults, LEGACY_SCOPES_DIR) : []),
    keepDefinedSilently(raw),
    rawNames,
  );
  // A default that grants nothing in this catalog would only clutter the form.
  const useful = scopes.filter(
    ({ scope: { permissions, unlocks } }) => permissions === "all" || permissions.size > 0 || unlocks,
  );
  return new Map(useful.map(({ scope }) => [scope.name, scope]));
}

// The defaults may be wider than what a misnamed folder says, so a near miss must not fall through to them.
function hasFolder(source: Source, folder: string): boolean {
  if (hasEntry(source, folder)) return true;
  const expected = folder.slice(AUTHZ_DIR.length + 1);
  const misnamed = listFolder(source, AUTHZ_DIR).filter((name) => nearMiss(name.replace(/\.ya?ml$/i, ""), [expected]));
  for (const name of misnamed.filter((each) => holdsYaml(source, `${AUTHZ_DIR}/${each}`))) {
    source.log.unsafe(
      `${AUTHZ_DIR}/${name}`,
      `It looks like a misnamed "${expected}" folder, and the defaults would apply in its place.`,
      `Put its files in ${folder}/, or give it a clearly different name.`,
    );
  }
  if (holdsYaml(source, expected)) {
    source.log.unsafe(
      expected,
      `It is outside ${AUTHZ_DIR}/, and the defaults would apply in its place.`,
      `Move it to ${folder}/.`,
    );
  }
  return false;
}
