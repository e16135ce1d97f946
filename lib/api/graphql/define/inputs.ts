import {
  GraphQLEnumType,
  type GraphQLInputType,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLNullableType,
  type GraphQLType,
} from "graphql";
import { z } from "zod";
import { parseInput } from "@/lib/errors/parse";

/** An argument or input field. GraphQL checks its type, and `rule` its value: the same rule as over REST. */
export interface Input<T = unknown> {
  readonly type: GraphQLInputType;
  readonly rule: z.ZodType<T>;
}

export type Inputs = Readonly<Record<string, Input>>;
export type Parsed<I extends Inputs> = { readonly [K in keyof I]: I[K] extends Input<infer T> ? T : never };

type Nullable = GraphQLInputType & GraphQLNullableType;

export const required = <T>(type: Nullable, rule: z.ZodType<T>): Input<T> => ({ type: new GraphQLNonNull(type), rule });

/** Null counts as absent, unless the rule gives it a meaning. */
export const optional = <T>(type: Nullable, rule: z.ZodType<T>): Input<T | undefined> => ({
  type,
  rule: z
    .preprocess((value) => (value === null && !rule.safeParse(null).success ? undefined : value), rule.optional())
    .optional(),
});

export const listOf = <T extends GraphQLType & GraphQLNullableType>(type: T): GraphQLList<GraphQLNonNull<T>> =>
  new GraphQLList(new GraphQLNonNull(type));

/** Resolvers see the values as given; callers see them in upper case, unless `spell` says otherwise. */
export function enumOf(
  name: string,
  values: readonly string[],
  spell = (value: string): string => value.toUpperCase(),
): GraphQLEnumType {
  return new GraphQLEnumType({ name, values: Object.fromEntries(values.map((value) => [spell(value), { value }])) });
}

export function typesOf(inputs: Inputs): Record<string, { type: GraphQLInputType }> {
  return Object.fromEntries(Object.entries(inputs).map(([name, { type }]) => [name, { type }]));
}

export function parserOf<I extends Inputs>(inputs: I): (given: unknown) => Parsed<I> {
  const schema = z.object(Object.fromEntries(Object.entries(inputs).map(([name, { rule }]) => [name, rule])));
  return (given) => parseInput(schema, given) as Parsed<I>;
}
