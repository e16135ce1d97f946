import { type GraphQLNamedType, type GraphQLObjectType, isInterfaceType, isLeafType, isObjectType } from "graphql";
import { directiveOf, marksOf } from "@/lib/api/graphql/define/marks";
import { findDirective } from "./find-directive";
import { returnsMany, returnTypeOf, type SchemaField } from "./unwrap";

export type SkipRule = "payload" | "permission_metadata" | "wrapper" | "traversal";

/** A leaf leads to no type that has a directive. */
function isLeaf(type: GraphQLNamedType): boolean {
  if (!isObjectType(type) && !isInterfaceType(type)) return true;
  return Object.values(type.getFields()).every((field) => !directiveOf(returnTypeOf(field)));
}

/** Why a field needs no check of its own, if so. A directive on the field itself always wins. */
export function skipRuleOf(parent: GraphQLObjectType, field: SchemaField): SkipRule | undefined {
  if (findDirective(parent, field)?.on === "field") return undefined;
  const { role } = marksOf(parent);
  const returned = returnTypeOf(field);
  if (role === "wrapper") return "wrapper";
  // A list of records would give its length away, so only a single one passes.
  if (role === "payload") return isLeafType(returned) || !returnsMany(field) ? "payload" : undefined;
  if (marksOf(returned).role === "permission_metadata") return "permission_metadata";
  if (role === "permission_metadata") return isLeafType(returned) ? "permission_metadata" : undefined;
  return directiveOf(parent) && directiveOf(returned) && !isLeaf(returned) ? "traversal" : undefined;
}
