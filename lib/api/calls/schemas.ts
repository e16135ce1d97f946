import { z } from "zod";
import {
  MAX_CALLS,
  MAX_FIELDS,
  MAX_FIELDS_IN_ALL,
  MAX_LIST_LENGTH,
  MAX_PATH_LENGTH,
  MAX_VALUE_LENGTH,
} from "@/lib/calls/limits";
import type { ReadCall } from "@/lib/calls/types";
import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import { MAX_ID } from "@/lib/db/columns";

const MAX_PICKS = 20;

const name = z.string().max(255);
const value = z.string().max(MAX_VALUE_LENGTH);
const params = z.record(name, z.union([value, z.null(), z.array(value).max(MAX_LIST_LENGTH)]));
const field = z.object({ depth: z.int().min(0), name, on: name.optional(), args: params.optional() });

const call = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("http"),
    api: name.nullable(),
    method: z.string().regex(/^[A-Z]{3,10}$/),
    path: z
      .string()
      .max(MAX_PATH_LENGTH)
      .regex(/^\/[^\s?#]*$/),
    params,
  }),
  z.object({
    kind: z.literal("graphql"),
    operation: z.enum(["query", "mutation"]),
    fields: z.array(field).max(MAX_FIELDS),
  }),
  z.object({ kind: z.literal("named"), api: name, operation: name, name, place: value.nullable() }),
  z.object({
    kind: z.literal("denial"),
    missing: z.array(name).max(MAX_LIST_LENGTH),
    boundaryType: z.enum(BOUNDARY_TYPES).nullable(),
    place: value.nullable(),
  }),
]);

const fieldsIn = (calls: readonly ReadCall[]): number =>
  calls.reduce((sum, { call }) => sum + (call.kind === "graphql" ? call.fields.length : 0), 0);

/** Calls as the browser has read them. */
export const readCallsSchema = z
  .array(z.object({ line: z.int(), count: z.int(), why: name.optional(), call }))
  .max(MAX_CALLS)
  .refine((calls) => fieldsIn(calls) <= MAX_FIELDS_IN_ALL, `has more than ${MAX_FIELDS_IN_ALL} GraphQL fields`);

const reference = z.union([z.int(), z.string().min(1).max(MAX_VALUE_LENGTH)]);

export const picksSchema = z
  .record(z.string().regex(/^\w{1,60}$/), z.union([reference, z.array(reference).min(1)]))
  .refine((picks) => Object.values(picks).flat().length <= MAX_PICKS, `names more than ${MAX_PICKS} places`)
  .transform((picks) =>
    Object.fromEntries(Object.entries(picks).map(([key, each]) => [key, [each].flat().map(String)])),
  )
  .optional()
  .describe("For each placeholder, the id or full path of its group or project, or a list of them.");

export const botSchema = z.object({
  type: z.enum(["project", "group"]),
  id: z.int().min(1).max(MAX_ID),
  access_level: z.int(),
});

export const unmatchedSchema = z.object({
  line: z.int(),
  text: z.string().describe("With whatever could be a secret left out."),
  problem: z.string(),
  count: z.int(),
});
