import { and, or, type SQL, sql } from "drizzle-orm";

type Maybe = SQL | false | null | undefined;
const present = (conditions: readonly Maybe[]): SQL[] => conditions.flatMap((each) => (each ? sql`(${each})` : []));

/** False when given none. */
export const anyOf = (...conditions: Maybe[]): SQL => or(...present(conditions)) ?? sql`false`;

/** True when given none. */
export const allOf = (...conditions: Maybe[]): SQL => and(...present(conditions)) ?? sql`true`;

// Each is one parameter, however many values there are.
export const texts = (values: Iterable<string>): SQL =>
  sql`${`{${[...values].map((value) => `"${value.replace(/["\\]/g, "\\$&")}"`).join()}}`}::text::text[]`;
export const integers = (values: Iterable<number>): SQL => sql`${`{${[...values].join()}}`}::text::integer[]`;

// For conditions that may meet every token. PostgreSQL parses `texts` anew for each row, and then compares with each
// value in turn. An object is parsed once, and its keys are searched by halves.
const keys = (values: Iterable<string>): SQL =>
  sql`${JSON.stringify(Object.fromEntries(Array.from(values, (value) => [value, null])))}::text::jsonb`;
export const anyAmong = (array: SQL, values: Iterable<string>): SQL => sql`(${keys(values)} ?| (${array}))`;
export const allAmong = (array: SQL, values: Iterable<string>): SQL => sql`(${keys(values)} ?& (${array}))`;

export const when = <T>(value: T | undefined, condition: (value: T) => SQL): SQL | undefined =>
  value === undefined ? undefined : condition(value);
