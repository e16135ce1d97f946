import type { z } from "zod";
import { AppError } from "./app-error";

export interface InputProblem {
  /** `granular_scopes[0].access` */
  readonly field: string;
  /** Reads on from the field's name: `is missing`. */
  readonly message: string;
  /** What would be accepted, where the message does not say: `a number`. */
  readonly expected?: string;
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

const KINDS: Readonly<Record<string, string>> = {
  number: "a number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  date: "a date, as YYYY-MM-DD",
  datetime: "a time in ISO 8601",
  email: "an email address",
};

function expectedBy(issue: z.core.$ZodIssue): string | undefined {
  if (issue.code === "invalid_value") return `one of ${issue.values.join(", ")}`;
  if (issue.code === "custom" && typeof issue.params?.expected === "string") return issue.params.expected;
  if (issue.code === "invalid_type") return KINDS[issue.expected];
  if (issue.code === "invalid_format") return KINDS[issue.format];
  if (issue.code === "too_big" && issue.origin === "number" && issue.inclusive) return `at most ${issue.maximum}`;
  if (issue.code === "too_small" && issue.origin === "number" && issue.inclusive) return `at least ${issue.minimum}`;
  return undefined;
}

function fieldName(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${String(key)}`)).join("");
}

function problemsOf(issue: z.core.$ZodIssue): InputProblem[] {
  if (issue.code !== "unrecognized_keys")
    return [{ field: fieldName(issue.path), message: issue.message, expected: expectedBy(issue) }];
  return issue.keys.map((key) => ({ field: fieldName([...issue.path, key]), message: "is not a known field" }));
}

export function tryParse<S extends z.ZodType>(
  schema: S,
  input: unknown,
  { abortEarly = false } = {},
): { value: z.output<S> } | { problems: InputProblem[] } {
  // Zod has `abortEarly` for its own `validate`, and does not declare it for a parse. parse.test.ts shows that it works.
  const context = { error: describe, abortEarly };
  const result = schema.safeParse(input, context);
  return result.success ? { value: result.data } : { problems: result.error.issues.flatMap(problemsOf) };
}

const MOST_PROBLEMS_NAMED = 10;
const MAX_VALUES = 75_000;
const SMALL_INPUT_CHARACTERS = 16_000;

/** Refuses an input with too many values. It does not recurse, since the input may be of any depth. */
export function measure(input: unknown): { values: number; characters: number } {
  const values = [input];
  let characters = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    characters += typeof value === "string" ? value.length + 2 : 2;
    if (typeof value === "object" && value !== null) for (const inner of Object.values(value)) values.push(inner);
    if (values.length > MAX_VALUES)
      throw new AppError("bad_request", `The request holds more than the limit of ${MAX_VALUES} values`);
  }
  return { values: values.length, characters };
}

/** A problem takes hundreds of times the memory of the value that caused it, so a large input stops at its first. */
export function parseInput<S extends z.ZodType>(schema: S, input: unknown): z.output<S> {
  const result = tryParse(schema, input, { abortEarly: measure(input).characters > SMALL_INPUT_CHARACTERS });
  if ("value" in result) return result.value;
  const named = result.problems.slice(0, MOST_PROBLEMS_NAMED);
  throw new AppError("bad_parameter", named.map(({ field, message }) => `${field} ${message}`).join(", "), {
    field: named[0]?.field,
    hint: named[0]?.expected && `${named[0].field || "The input"} must be ${named[0].expected}.`,
  });
}

/** PostgreSQL cannot store a NUL or half a surrogate pair, so such text is refused at the edge. */
export const isStorable = (text: string): boolean => !text.includes("\0") && text.isWellFormed();
