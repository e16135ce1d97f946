import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder) throw new Error("Scopewright's own package.json is missing.");
  return findRoot(dirname(folder));
}

/** The installed package's folder, whether this module runs from source or from the bundle in dist/. */
export const PACKAGE_ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));
export const SHIPPED_CONFIG_DIR = join(PACKAGE_ROOT, "config");
export const VERSION: string = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")).version;
