import { z } from "zod";
import { boundaries, type Field, flag, ignored, names, optional, text } from "./fields";
import type { BoundaryType } from "./types";

interface Condition {
  readonly condition: string;
  readonly boundaries?: readonly BoundaryType[];
}

const conditions: Field<Condition[]> = {
  schema: z.array(z.strictObject({ condition: text.schema, boundaries: boundaries.schema.optional() })),
  expected: 'a list of entries, each with a "condition" and optionally "boundaries"',
};

export const BUNDLE_SHAPE = {
  name: text,
  description: text,
  permissions: names,
  boundaries,
  deprecated: optional(flag),
  destructive: optional(flag),
  available_for: optional({ ...names, schema: z.array(text.schema), expected: "a list of names" }),
  assignable_when: optional(conditions),
  action: optional(text),
  resource: optional(text),
  feature_category: ignored,
};
