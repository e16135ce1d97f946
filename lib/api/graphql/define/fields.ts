import {
  GraphQLBoolean,
  type GraphQLFieldConfig,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  type GraphQLInterfaceType,
  GraphQLObjectType,
  type GraphQLOutputType,
  GraphQLScalarType,
  GraphQLString,
} from "graphql";
import type { FieldContext } from "@/lib/api/graphql/execution";
import type { Directive } from "./directive";
import { globalId } from "./global-id";
import { type Inputs, type Parsed, parserOf, typesOf } from "./inputs";
import { type Marks, marked } from "./marks";

export type Field<Source> = GraphQLFieldConfig<Source, FieldContext, Record<string, unknown>>;
export type Fields<Source> = Record<string, Field<Source>>;

export function objectType<Source>(declaration: {
  readonly name: string;
  /** The wizard and the reference show it. */
  readonly description: string;
  readonly directive: Directive;
  readonly interfaces?: readonly GraphQLInterfaceType[];
  readonly fields: () => Fields<Source>;
}): GraphQLObjectType {
  const { directive, ...config } = declaration;
  return new GraphQLObjectType<Source, FieldContext>({ ...config, extensions: marked({ directive }) });
}

export interface FieldDeclaration<Source, Args extends Inputs, Result>
  extends Pick<Marks, "directive" | "furtherNeeds" | "queries" | "mostRows"> {
  readonly description?: string;
  readonly args?: Args;
  readonly resolve: (source: Source, args: Parsed<Args>, context: FieldContext) => Result | Promise<Result>;
}

export function field<Source, Args extends Inputs = Record<never, never>>(
  type: GraphQLOutputType,
  { description, args, resolve, ...marks }: FieldDeclaration<Source, Args, unknown>,
): Field<Source> {
  const parse = parserOf(args ?? ({} as Args));
  return {
    type,
    description,
    args: args && typesOf(args),
    extensions: marked(marks),
    resolve: (source, given, context) => resolve(source, parse(given), context),
  };
}

/** A field with no arguments. It is nullable, so that a denial takes nothing else with it. */
export const plain =
  <Value>(type: GraphQLOutputType) =>
  <Source>(read: (source: Source, context: FieldContext) => Value | null): Field<Source> => ({
    type,
    resolve: (source, _args, context) => read(source, context),
  });

const timeType = new GraphQLScalarType({
  name: "Time",
  description: "An instant in ISO 8601, in UTC.",
  serialize: (value) => (value instanceof Date ? value.toISOString() : null),
});

export const text = plain<string>(GraphQLString);
export const int = plain<number>(GraphQLInt);
export const float = plain<number>(GraphQLFloat);
export const flag = plain<boolean>(GraphQLBoolean);
export const time = plain<Date>(timeType);

export const idOf = <Source extends { readonly id: number | string }>(model: string): Field<Source> =>
  plain<string>(GraphQLID)((source: Source) => globalId(model, source.id));
