import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { APIS_DIR } from "@/lib/catalog/layout";
import { toYaml } from "@/lib/catalog/new-files";
import type { Operation } from "@/lib/catalog-changes/plan/types";
import { builtInOperations } from "@/lib/server/built-in-operations";
import { readConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";

function declared({ name, permissions, boundaryTypes }: Operation, index: number, suffix: string): object {
  const common = { summary: name, permissions: permissions.map((permission) => permission + suffix) };
  const [, method, path] = name.match(/^([A-Z]+) (?:\/api\/v4)?(\/\S*)$/) ?? [];
  if (!path) return { ...common, kind: "field", name: `field${index}`, boundary_type: boundaryTypes };
  const places = boundaryTypes.filter((type) => type === "project" || type === "group");
  const others = boundaryTypes.filter((type) => type === "user" || type === "instance").slice(0, 1);
  return {
    ...common,
    method,
    path: path.replace(/[:*](\w+)[^/]*/g, "{$1}"),
    boundaries: [
      ...places.map((type) => ({ boundary_type: type, boundary_query: `in_${type}` })),
      ...others.map((type) => ({ boundary_type: type })),
    ],
  };
}

/** The server's own operations cannot be multiplied, so each copy in a `largeCatalog` gets them as an outside API. */
export function addServedCopies(folder: string, times: number): void {
  const served = builtInOperations(readConfiguration(readSettings({}))).filter(({ skip }) => !skip);
  for (let copy = 1; copy < times; copy++) {
    const suffix = `_copy${copy}`;
    const operations = served.map((operation, index) => declared(operation, index, suffix));
    const name = `served${suffix}`;
    writeFileSync(join(folder, APIS_DIR, `${name}.yml`), toYaml({ name, boundary_by: "path", operations }));
  }
}
