import { z } from "zod";
import { blankableText, type Field, names, optional, text } from "@/lib/catalog/fields";
import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import { BOUNDARY_KEYS, HTTP_METHODS } from "./types";

const oneOf = <const T extends readonly string[]>(words: T): Field<T[number]> => ({
  schema: text.schema.pipe(z.enum(words)),
  expected: `one of ${words.join(", ")}`,
  optional: true,
});

const oneOrSeveral = <T>(item: z.ZodType<T>, expected: string): Field<T[]> => ({
  schema: z.union([item.transform((one) => [one]), z.array(item).min(1)]).transform((all) => [...new Set(all)]),
  expected: `one of ${expected}, or a list of them`,
  optional: true,
});

const boundaryType = text.schema.pipe(z.enum(BOUNDARY_TYPES));
const method = z.string().trim().toUpperCase().pipe(z.enum(HTTP_METHODS));

const SOURCE_SHAPE = {
  boundary_param: optional(text),
  boundary_template: optional({ ...text, expected: 'text in quotes, such as "{org}/{repo}"' }),
  boundary_query: optional(text),
  boundary_by: oneOf(BOUNDARY_KEYS),
};

const boundaryEntry = z.strictObject({
  boundary_type: boundaryType,
  boundary_param: text.schema.optional(),
  boundary_template: text.schema.optional(),
  boundary_query: text.schema.optional(),
  boundary_by: SOURCE_SHAPE.boundary_by.schema.optional(),
});
export type BoundaryEntry = z.output<typeof boundaryEntry>;

export const OPERATION_SHAPE = {
  method: oneOrSeveral(method, HTTP_METHODS.join(", ")),
  path: optional(text),
  query: optional({
    // Not numbers: YAML reads 1.0 as 1, which is another condition.
    schema: z.record(z.string().min(1), z.string().min(1)),
    expected: 'a map from a query parameter to its value, with numbers and booleans in quotes: { force: "true" }',
  }),
  encoded_slashes: optional(names),
  kind: optional(text),
  name: optional(text),
  summary: blankableText,
  permissions: optional(names),
  boundary_type: oneOrSeveral(boundaryType, BOUNDARY_TYPES.join(", ")),
  ...SOURCE_SHAPE,
  boundaries: optional({
    schema: z.array(boundaryEntry).min(1),
    expected: `a list of entries, each with "boundary_type" and any of ${Object.keys(SOURCE_SHAPE).join(", ")}`,
  }),
  each_row: oneOf(["project", "group"]),
  skip: optional({
    schema: z.strictObject({ callers: z.enum(["anyone", "token"]), because: text.schema }),
    expected: '"callers" (anyone or token) and "because" (the reason)',
  }),
};

export const API_SHAPE = {
  name: text,
  title: blankableText,
  description: blankableText,
  base_path: optional(text),
  boundary_by: oneOf(BOUNDARY_KEYS),
  challenge: oneOf(["bearer", "basic"]),
  operations: {
    schema: z.array(z.record(z.string(), z.unknown())),
    expected: 'a list of operations, each with "method" and "path", or with "kind" and "name"',
  },
};
