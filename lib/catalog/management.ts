import { BUNDLES_DIR, LEGACY_SCOPES_DIR, RAW_DIR, ROLES_DIR } from "./layout";
import { RESTATED_BUNDLES, RESTATED_RESOURCES, RESTATED_SCOPES } from "./management-wording";
import { ProblemLog } from "./problems";
import { type Roles, readRoles } from "./roles";
import { SITE_FILE } from "./site";
import { isMetadata, readFolder, type Source, type SourceFile } from "./source";
import type { DeclaredOperation } from "./types";
import { sayIn, type Words } from "./words";

export const MANAGEMENT_CATEGORY = "token_management";

/** Handlers ask for these themselves, so no operation declares them. */
export const ASKED_IN_HANDLERS = ["update_resource_access_token", "trust_directory"];

/** A folder that defines token management itself may be older than these, and is still valid. */
const OPTIONAL = ["read_directory", "sync_directory"];

/** The built-in operations that a folder with these raw permissions must make reachable. */
export const expectedOf = (
  operations: readonly DeclaredOperation[],
  defined: ReadonlySet<string>,
): DeclaredOperation[] =>
  operations.filter(({ permissions }) => permissions.every((name) => defined.has(name) || !OPTIONAL.includes(name)));

/** The installed package's files for this server's own operations, as if they lay in the user's folder. */
export interface Management {
  readonly raw: readonly SourceFile[];
  /** With their metadata. */
  readonly bundles: readonly SourceFile[];
  readonly legacyScopes: readonly SourceFile[];
  /** The shipped roles, with these permissions only. */
  readonly roles: Roles;
}

const listIn = (file: SourceFile, key: string): string[] => [file.document?.[key] ?? []].flat().map(String);
const nameOf = ({ document }: SourceFile): string => (typeof document?.name === "string" ? document.name : "");

export function readManagement(packageDir: string, operations: readonly DeclaredOperation[], words: Words): Management {
  const shipped: Source = { root: packageDir, log: new ProblemLog() };
  const needed = new Set([...operations.flatMap(({ permissions }) => permissions), ...ASKED_IN_HANDLERS]);
  const onlyNeeded = (names: readonly string[]): string[] => names.filter((name) => needed.has(name));

  function restated(file: SourceFile, changes: object = {}): SourceFile {
    const document: Record<string, unknown> = { ...file.document, ...changes };
    for (const key of isMetadata(file) ? ["name", "description"] : ["description"])
      if (typeof document[key] === "string") document[key] = sayIn(words, document[key]);
    return { ...file, path: `(package) ${file.path}`, document };
  }

  const tree = readFolder(shipped, BUNDLES_DIR);
  const bundles = tree
    .filter((file) => !file.document?.deprecated && onlyNeeded(listIn(file, "permissions")).length > 0)
    .map((file) =>
      restated(file, { permissions: onlyNeeded(listIn(file, "permissions")), ...RESTATED_BUNDLES[nameOf(file)] }),
    );
  const folders = new Set(bundles.map((file) => file.folders.join("/")));
  const metadata = tree
    .filter((file) => isMetadata(file) && folders.has(file.folders.join("/")))
    .map((file) => restated(file, RESTATED_RESOURCES[file.folders[1] ?? ""]));

  return {
    raw: readFolder(shipped, RAW_DIR)
      .filter((file) => needed.has(nameOf(file)))
      .map((file) => restated(file)),
    bundles: [...bundles, ...metadata].map((file) => ({
      ...file,
      folders: [MANAGEMENT_CATEGORY, ...file.folders.slice(1)],
    })),
    legacyScopes: readFolder(shipped, LEGACY_SCOPES_DIR)
      .filter(({ stem }) => Object.hasOwn(RESTATED_SCOPES, stem))
      .map((file) => restated(file, RESTATED_SCOPES[file.stem])),
    roles: readRoles(shipped.log, readFolder(shipped, ROLES_DIR), (_file, names) => onlyNeeded(names)),
  };
}

/** Every name that the package takes, raw or assignable. */
export const reservedNames = ({ raw, bundles }: Management): Set<string> =>
  new Set([...raw, ...bundles].filter((file) => !isMetadata(file)).map(nameOf));

/**
 * The folder's files with the package's. One name must not serve both: whoever may `create_member` in the user's API
 * would then add members here.
 */
export function withManagement(
  log: ProblemLog,
  own: readonly SourceFile[],
  packaged: readonly SourceFile[] = [],
  reserved: ReadonlySet<string> = new Set(),
): SourceFile[] {
  const isTaken = (file: SourceFile): boolean => !isMetadata(file) && reserved.has(nameOf(file));
  for (const file of own.filter(isTaken)) {
    log.unsafe(
      file.path,
      `"${nameOf(file)}" is one of token management's own permissions, which the package defines.`,
      `Give yours another name. If this folder is to define them all, set "management: folder" in ${SITE_FILE}.`,
    );
  }
  return [...own.filter((file) => !isTaken(file)), ...packaged];
}
