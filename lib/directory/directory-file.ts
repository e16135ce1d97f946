import { z } from "zod";
import { VISIBILITIES } from "@/lib/db/schema/directory";
import { AppError } from "@/lib/errors/app-error";
import { isStorable, tryParse } from "@/lib/errors/parse";
import { decodeText } from "@/lib/files/decode-text";
import { parseYaml } from "@/lib/files/parse-yaml";
import { readBytes } from "@/lib/files/read-bytes";
import type { ListedMember } from "./import-members";
import { NO_EMAIL } from "./users";

export const MAX_FILE_BYTES = 50 * 1024 * 1024;
const MOST_PROBLEMS_SHOWN = 50;

const SEGMENT = /^[A-Za-z0-9_][A-Za-z0-9_.-]*$/;
const SEGMENT_RULE = "may hold letters, digits, _, - and ., and may not start with - or .";
// An id and a path share one position in a URL, so a top-level name must not look like an id.
const isNotAnId = (name: string): boolean => !/^\d+$/.test(name);

function notText({ code, input }: z.core.$ZodRawIssue): string | undefined {
  if (code !== "invalid_type" || input === undefined) return undefined;
  return input === null ? "has no value" : "must be text; put it in quotes";
}

// YAML reads `name: 2024` as a number, and `name:` as null. `1.10` would come back as 1.1, so it needs quotes.
const text = z.preprocess(
  (value) => (Number.isSafeInteger(value) ? String(value) : value),
  z.string({ error: notText }).trim().refine(isStorable, "holds a character that cannot be stored"),
);
const optional = <S extends z.ZodType>(schema: S) => schema.nullish().transform((value) => value ?? undefined);
const flag = z.union([z.boolean(), z.stringbool()], "must be true or false");

export const usernameSchema = text.pipe(
  z.string().min(1).max(100).regex(SEGMENT, SEGMENT_RULE).refine(isNotAnId, "needs at least one letter"),
);
export const displayNameSchema = text.pipe(
  z
    .string()
    .min(1)
    .max(255)
    .regex(/^\P{Cc}*$/u, "must be one line, with no control characters"),
);
export const emailSchema = text.pipe(
  z
    .string()
    .toLowerCase()
    .max(254)
    .pipe(z.email("is not an email address"))
    .refine((email) => !email.endsWith(NO_EMAIL), "is reserved for users who have no address"),
);
export const passwordSchema = z.string({ error: notText }).min(8).max(128);

export const pathSchema = text.pipe(
  z
    .string()
    .max(1000)
    .refine(
      (path) => path.split("/").every((segment) => SEGMENT.test(segment)),
      `is names joined by /; each ${SEGMENT_RULE}`,
    )
    .refine(isNotAnId, "needs at least one letter"),
);

/** Never trimmed, since it is compared exactly. It travels in URLs and headers. */
export const externalIdSchema = z.preprocess(
  (value) => (Number.isSafeInteger(value) ? String(value) : value),
  z
    .string({ error: notText })
    .min(1)
    .max(255)
    .regex(/^(?! )[^\p{Cc}\p{Cs}]*(?<! )$/u, "must have no control characters, and no space at either end")
    .refine((id) => id !== "." && id !== "..", "cannot be a dot segment"),
);

const userEntry = z.strictObject({
  external_id: optional(externalIdSchema),
  username: usernameSchema,
  name: optional(displayNameSchema),
  email: optional(emailSchema),
  password: optional(passwordSchema),
  admin: optional(flag),
  blocked: optional(flag),
});

const placeEntry = z.strictObject({
  external_id: optional(externalIdSchema),
  path: pathSchema,
  name: optional(displayNameSchema),
  description: optional(text.pipe(z.string().max(2000))),
  visibility: optional(
    text.pipe(z.string().toLowerCase().pipe(z.enum(VISIBILITIES, "must be private, internal or public"))),
  ),
  members: optional(z.record(z.string(), text, "must map usernames to roles, as in { dev: maintainer }")),
});

const listOf = <S extends z.ZodType>(entry: S) =>
  z
    .array(entry, "must be a list")
    .nullish()
    .transform((list) => list ?? []);

const directoryFile = z.strictObject(
  { users: listOf(userEntry), groups: listOf(placeEntry), projects: listOf(placeEntry) },
  "must be a mapping with users, groups or projects",
);

export type UserEntry = z.output<typeof userEntry>;
export type PlaceEntry = z.output<typeof placeEntry>;
export type Directory = z.output<typeof directoryFile> & {
  /** The rows of a CSV file: those that could be read, and what is wrong with the others. */
  readonly sheet?: { readonly members: readonly ListedMember[]; readonly problems: readonly string[] };
};

export function refuseImport(problems: readonly string[]): never {
  const shown = problems.slice(0, MOST_PROBLEMS_SHOWN).map((problem) => `  ${problem}`);
  if (problems.length > shown.length) shown.push(`  and ${problems.length - shown.length} more`);
  throw new AppError("unprocessable", ["Nothing was imported:", ...shown].join("\n"));
}

export function parseDirectory(content: unknown): Directory {
  if (content === undefined) refuseImport(["the file is empty"]);
  const result = tryParse(directoryFile, content);
  if ("value" in result) return result.value;
  return refuseImport(result.problems.map(({ field, message }) => `${field || "the file"} ${message}`));
}

/** YAML reads 007 as 7 and 12e3 as 12000, which would be someone else's id. */
function misreadIds(text: string): string[] {
  return [...text.matchAll(/\bexternal_id["']?\s*:\s*([-+]?\.?\d[\w.+-]*)(?=[ \t]*(?:[,}#]|$))/gm)].flatMap(
    ([, id = ""]) =>
      Number.isSafeInteger(Number(id)) && String(Number(id)) !== id
        ? `the external_id ${id} would be read as ${Number(id)}; put it in quotes`
        : [],
  );
}

export function readDirectoryFile(path: string): Directory {
  const text = decodeText(path, readBytes(path, MAX_FILE_BYTES));
  const directory = parseDirectory(parseYaml(path, text));
  const problems = misreadIds(text);
  return problems.length > 0 ? refuseImport(problems) : directory;
}
