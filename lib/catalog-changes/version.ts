import { createHash } from "node:crypto";
import type { Catalog } from "@/lib/catalog/types";

const versions = new WeakMap<Catalog, string>();

function plain(_key: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  return value instanceof RegExp ? String(value) : value;
}

/** Names what was loaded: the same on every node, whatever the files' comments, line endings and dates. */
export function versionOf(catalog: Catalog): string {
  const version =
    versions.get(catalog) ?? createHash("sha256").update(JSON.stringify(catalog, plain)).digest("hex").slice(0, 12);
  versions.set(catalog, version);
  return version;
}
