import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import {
  APIS_DIR,
  BUNDLES_DIR,
  FEATURES_DIR,
  LEGACY_SCOPES_DIR,
  PRESETS_DIR,
  RAW_DIR,
  ROLES_DIR,
} from "@/lib/catalog/layout";
import { toYaml } from "@/lib/catalog/new-files";
import { ProblemLog } from "@/lib/catalog/problems";
import { isMetadata, readFolder, type SourceFile } from "@/lib/catalog/source";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import type { Bench } from "./benchmark";

type Document = Readonly<Record<string, unknown>>;

const LISTS = ["permissions", "project_permissions", "group_permissions", "personal_only"];

/** Copy 0 is the shipped catalog, so that the built-in operations still find their permissions. */
const suffixOf = (copy: number): string => (copy === 0 ? "" : `_copy${copy}`);

function withLists(document: Document, suffixes: readonly string[]): Document {
  const renamed = (name: string): string[] => (name.endsWith("*") ? [name] : suffixes.map((suffix) => name + suffix));
  const lists = LISTS.flatMap((key) => {
    const names = document[key];
    return Array.isArray(names) ? [[key, names.flatMap(renamed)]] : [];
  });
  return { ...document, ...Object.fromEntries(lists) };
}

/** A permission, or its resource's metadata, under a resource of another name. */
function permissionCopy(base: string, file: SourceFile, suffix: string): [string, Document] {
  const { folders, stem, document = {} } = file;
  const isCategory = base === BUNDLES_DIR && folders.length === 1;
  if (isCategory || suffix === "") return [file.path, document];
  const renamed = ["name", "resource"].flatMap((key) =>
    document[key] ? [[key, document[key] + (isMetadata(file) ? suffix.replace("_", " ") : suffix)]] : [],
  );
  return [
    `${base}/${folders.join("/")}${suffix}/${stem}.yml`,
    { ...withLists(document, [suffix]), ...Object.fromEntries(renamed) },
  ];
}

function apiCopy({ stem, document = {} }: SourceFile, suffix: string): [string, Document] {
  const operations = (document.operations as Document[]).map((operation) => withLists(operation, [suffix]));
  return [`${APIS_DIR}/${stem}${suffix}.yml`, { ...document, name: stem + suffix, operations }];
}

/**
 * A config folder with `times` as many resources, permissions, presets and outside operations as the shipped one, in the
 * same categories. Its roles, legacy scopes and features are the same few, with lists `times` as long.
 */
export function largeCatalog(bench: Pick<Bench, "defer">, times: number): string {
  const root = mkdtempSync(join(tmpdir(), "scopewright-catalog-"));
  bench.defer(() => rmSync(root, { recursive: true, force: true }));
  const shipped = (folder: string): SourceFile[] =>
    readFolder({ root: SHIPPED_CONFIG_DIR, log: new ProblemLog() }, folder);
  const suffixes = Array.from({ length: times }, (_, copy) => suffixOf(copy));
  const copies = (
    folder: string,
    copy: (file: SourceFile, suffix: string) => [string, Document],
  ): [string, Document][] => shipped(folder).flatMap((file) => suffixes.map((suffix) => copy(file, suffix)));

  const files = new Map([
    ...[RAW_DIR, BUNDLES_DIR].flatMap((base) => copies(base, (file, suffix) => permissionCopy(base, file, suffix))),
    ...copies(APIS_DIR, apiCopy),
    ...copies(PRESETS_DIR, ({ stem, document = {} }, suffix) => [
      `${PRESETS_DIR}/${stem}${suffix}.yml`,
      { ...withLists(document, [suffix]), name: document.name + suffix.replace("_", " ") },
    ]),
    ...[ROLES_DIR, LEGACY_SCOPES_DIR, FEATURES_DIR]
      .flatMap(shipped)
      .map(({ path, document = {} }): [string, Document] => [path, withLists(document, suffixes)]),
  ]);
  for (const [path, document] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), toYaml(document));
  }
  return root;
}
