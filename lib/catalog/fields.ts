import { z } from "zod";
import { BOUNDARY_TYPES, type BoundaryType } from "./types";

export interface Field<T> {
  readonly schema: z.ZodType<T>;
  /** Completes "Make it ...". */
  readonly expected: string;
  readonly optional?: boolean;
}

export const optional = <T>(field: Field<T>): Field<T> => ({ ...field, optional: true });

const word = z.string().trim().min(1);
const unique = <T>(items: T[]): T[] => [...new Set(items)];

export const text: Field<string> = { schema: word, expected: "text" };

/** For display text that has a fallback, where leaving it blank is the same as leaving it out. */
export const blankableText: Field<string | undefined> = {
  schema: z
    .string()
    .trim()
    .nullable()
    .transform((value) => value || undefined),
  expected: "text",
  optional: true,
};

// GitLab reads YAML 1.1, in which yes and no are booleans too.
const truthy = ["true", "yes", "on"];
const falsy = ["false", "no", "off"];

export const flag: Field<boolean> = {
  schema: z.union([z.boolean(), z.stringbool({ truthy, falsy }).meta({ enum: [...truthy, ...falsy] })]),
  expected: "true or false",
};

export const names: Field<string[]> = {
  schema: z.array(word).min(1).transform(unique),
  expected: "a list of one or more names",
};

export const namesOrNone: Field<string[]> = {
  schema: z
    .array(word)
    .nullable()
    .transform((items) => unique(items ?? [])),
  expected: "a list of names",
};

export const boundaries: Field<BoundaryType[]> = {
  schema: z
    .array(word.pipe(z.enum(BOUNDARY_TYPES)))
    .min(1)
    .transform((types) => BOUNDARY_TYPES.filter((type) => types.includes(type))),
  expected: "a list of one or more of project, group, user and instance",
};

/** A key of GitLab's that means nothing here. */
export const ignored: Field<unknown> = { schema: z.unknown(), expected: "anything", optional: true };
