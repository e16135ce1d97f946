import type { z } from "zod";
import { AppError } from "./app-error";

export interface InputProblem {
  /** `granular_scopes[0].access` */
  readonly field: string;
  /** Reads on from the field's name: `is missing`. */
  readonly message: string;
}

/** GitLab's wording, which its clients show to people. A schema's own message takes precedence. */
function describe(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return "is missing";
  if (issue.code === "invalid_value") return "does not have a valid value";
  if (issue.code === "too_big" && issue.origin === "string")
    return `is too long (maximum is ${issue.maximum} characters)`;
  if (issue.code === "too_big" && issue.origin === "array") return `has too many entries (maximum is ${issue.maximum})`;
  if (issue.code === "too_small" && (issue.origin === "string" || issue.origin === "array")) {
    return Number(issue.minimum) <= 1 ? "is empty" : `is too short (minimum is ${issue.minimum} characters)`;
  }
  return "is invalid";
}

function fieldName(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${String(key)}`)).join("");
}

function problemsOf(issue: z.core.$ZodIssue): InputProblem[] {
  if (issue.code !== "unrecognized_keys") return [{ field: fieldName(issue.path), message: issue.message }];
  return issue.keys.map((key) => ({ field: fieldName([...issue.path, key]), message: "is not a known field" }));
}

export function tryParse<S extends z.ZodType>(
  schema: S,
  input: unknown,
): { value: z.output<S> } | { problems: InputProblem[] } {
  const result = schema.safeParse(input, { error: describe });
  return result.success ? { value: result.data } : { problems: result.error.issues.flatMap(problemsOf) };
}

const MOST_PROBLEMS_NAMED = 10;

export function parseInput<S extends z.ZodType>(schema: S, input: unknown): z.output<S> {
  const result = tryParse(schema, input);
  if ("value" in result) return result.value;
  const named = result.problems.slice(0, MOST_PROBLEMS_NAMED);
  throw new AppError("bad_parameter", named.map(({ field, message }) => `${field} ${message}`).join(", "), {
    field: named[0]?.field,
  });
}

/** PostgreSQL cannot store a NUL or half a surrogate pair, so such text is refused at the edge. */
export const isStorable = (text: string): boolean => !text.includes("\0") && text.isWellFormed();
