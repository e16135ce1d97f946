import { type GraphQLField, type GraphQLNamedType, getNamedType, getNullableType, isListType } from "graphql";
import { marksOf } from "@/lib/api/graphql/define/marks";

export type SchemaField = GraphQLField<unknown, unknown, Record<string, unknown>>;

/** The type that a field returns, through lists, non-nulls and connections. */
export function returnTypeOf(field: SchemaField): GraphQLNamedType {
  const named = getNamedType(field.type);
  return marksOf(named).node ?? named;
}

export const returnsConnection = (field: SchemaField): boolean => marksOf(getNamedType(field.type)).node !== undefined;

export const returnsMany = (field: SchemaField): boolean =>
  returnsConnection(field) || isListType(getNullableType(field.type));
