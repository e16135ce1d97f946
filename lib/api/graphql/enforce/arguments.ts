import { type GraphQLInputType, getNamedType, isInputObjectType } from "graphql";
import type { SchemaField } from "./unwrap";

export interface Argument {
  readonly type: GraphQLInputType;
  readonly value: unknown;
}

/** A field's argument of this name, or else the field of that name inside its `input`. */
export function argumentOf(field: SchemaField, args: Record<string, unknown>, name: string): Argument | undefined {
  const direct = field.args.find((arg) => arg.name === name);
  if (direct) return { type: direct.type, value: args[name] };
  const input = getNamedType(field.args.find((arg) => arg.name === "input")?.type);
  const inner = isInputObjectType(input) ? input.getFields()[name] : undefined;
  return inner && { type: inner.type, value: (args.input as Record<string, unknown> | null | undefined)?.[name] };
}
