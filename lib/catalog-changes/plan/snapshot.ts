import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import type { NewFile } from "@/lib/catalog/new-files";
import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import { readYamlFile } from "@/lib/files/read-yaml";
import { UnreadableFile } from "@/lib/files/unreadable-file";
import type { Operation } from "./types";

/** Built-in operations are code, so an older commit's can only be known from a file that it holds. */
export const SNAPSHOT_FILE = "operations.json";
const MAX_BYTES = 8 * 1024 * 1024;

const snapshot = z.object({
  format: z.literal(1),
  operations: z.array(
    z.strictObject({
      name: z.string(),
      permissions: z.array(z.string()).default([]),
      boundaryTypes: z.array(z.enum(BOUNDARY_TYPES)).default([]),
      skip: z.enum(["anyone", "token", "session"]).optional(),
      reads: z.record(z.string(), z.string()).optional(),
    }),
  ),
});

/** A built-in route's name says which requests it takes. */
export function withRoute(operation: Operation): Operation {
  const [, method, path] = /^([A-Z]+) (\/\S*)$/.exec(operation.name) ?? [];
  return method && path ? { ...operation, route: { method, path: path.replace(/:(\w+)/g, "{$1}") } } : operation;
}

export const snapshotLine = ({ name, permissions, boundaryTypes, skip, reads }: Operation): string =>
  JSON.stringify(skip ? { name, skip } : { name, permissions, boundaryTypes, reads });

/** One line an operation, in a fixed order, so that its diff reads well and merges. */
export function snapshotFile(operations: readonly Operation[]): NewFile {
  const lines = operations.map(snapshotLine).sort();
  const note =
    'Written by "scopewright catalog docs", for "catalog plan" to compare with. The server does not read it.';
  const text = `{\n  "note": ${JSON.stringify(note)},\n  "format": 1,\n  "operations": [\n    ${lines.join(",\n    ")}\n  ]\n}\n`;
  return { path: SNAPSHOT_FILE, text, replace: true };
}

/** Undefined where the folder has none. */
export function readSnapshot(configDir: string): Operation[] | undefined {
  const path = join(configDir, SNAPSHOT_FILE);
  if (!existsSync(path)) return undefined;
  const { data, error } = snapshot.safeParse(readYamlFile(path, { maxBytes: MAX_BYTES }));
  if (data) return data.operations.map(withRoute);
  throw new UnreadableFile(path, {
    problem: `It is not a list of operations that this release can read (at ${error.issues[0]?.path.join(".") || "the top"}).`,
    fix: 'Write it again with "scopewright catalog docs".',
  });
}
