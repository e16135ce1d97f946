import type { z } from "zod";
import type { Field } from "./fields";
import { nearMiss } from "./near-miss";
import type { ProblemLog } from "./problems";
import type { SourceFile } from "./source";

type Shape = Readonly<Record<string, Field<unknown>>>;
export type Values<S extends Shape> = { [Key in keyof S]?: S[Key] extends Field<infer T> ? T : never };

/** Keys that exist only to hold YAML anchors, as in GitLab CI and Compose files. */
const ANCHOR_HOLDER = /^(\.|x-)/;
const MAX_SHOWN_CHARACTERS = 60;

/** Checks each key by itself and returns the valid ones, so that one mistake does not hide the file's others. */
export function readFields<S extends Shape>(
  log: ProblemLog,
  file: SourceFile,
  shape: S,
  unknownKeys: "unsafe" | "tolerated",
): Values<S> {
  const { path, document } = file;
  if (document === undefined) return {};
  const keys = Object.keys(shape);
  const required = keys.filter((key) => !shape[key]?.optional);
  if (Object.keys(document).length === 0 && required.length > 0) {
    log.unsafe(path, "It is empty.", `Add ${required.join(", ")}; or delete the file.`);
    return {};
  }

  const absent = keys.filter((key) => !Object.hasOwn(document, key));
  const misspelled = new Set<string>();
  for (const key of Object.keys(document)) {
    if (Object.hasOwn(shape, key) || ANCHOR_HOLDER.test(key)) continue;
    const meant = nearMiss(key, absent);
    if (meant) misspelled.add(meant);
    const fix = meant ? `Rename it to "${meant}".` : `Remove it. The keys are: ${keys.join(", ")}.`;
    log[meant && required.includes(meant) ? "unsafe" : unknownKeys](path, `Unknown key ${show(key)}.`, fix);
  }

  const values: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(shape)) {
    if (!Object.hasOwn(document, key)) {
      if (!field.optional && !misspelled.has(key)) {
        log.unsafe(path, `"${key}" is missing.`, `Add "${key}": ${field.expected}.`);
      }
      continue;
    }
    const result = field.schema.safeParse(document[key], { reportInput: true });
    if (result.success) values[key] = result.data;
    else log.unsafe(path, describe(key, result.error.issues), `Make it ${field.expected}.`);
  }
  return values as Values<S>;
}

function describe(key: string, issues: readonly z.core.$ZodIssue[]): string {
  const faults = issues.slice(0, 5).map((issue) => {
    if (issue.code === "unrecognized_keys") return `has the unknown key ${show(issue.keys[0])}`;
    if (issue.input === undefined) return `lacks ${show(issue.path.at(-1))}`;
    return `cannot ${issue.path.length > 0 ? "hold" : "be"} ${show(issue.input)}`;
  });
  return `"${key}" ${[...new Set(faults)].join(", and ")}.`;
}

function show(value: unknown): string {
  if (value === null || value === "") return "empty";
  const shown = JSON.stringify(value) ?? "empty";
  return shown.length > MAX_SHOWN_CHARACTERS ? `${shown.slice(0, MAX_SHOWN_CHARACTERS)}...` : shown;
}
