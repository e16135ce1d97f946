import type { GraphQLObjectType, GraphQLSchema } from "graphql";
import { directiveOf } from "@/lib/api/graphql/define/marks";
import type { Plan } from "./plan";
import { returnTypeOf, type SchemaField } from "./unwrap";

export const typeOperation = (typeName: string): string => `GraphQL type ${typeName}`;

/** The declaration that a field is judged by, named as the reference names it. */
export function operationOf(schema: GraphQLSchema, parent: GraphQLObjectType, field: SchemaField, plan: Plan): string {
  if (parent === schema.getQueryType()) return `GraphQL query ${field.name}`;
  if (parent === schema.getMutationType()) return `GraphQL mutation ${field.name}`;
  const owners = [parent, ...parent.getInterfaces()];
  const directive = "directive" in plan ? plan.directive : null;
  const declaring = owners.find((owner) => directiveOf(owner.getFields()[field.name]) === directive);
  const type = !declaring && [returnTypeOf(field), ...owners].find((each) => directiveOf(each) === directive);
  return type ? typeOperation(type.name) : `GraphQL field ${(declaring ?? parent).name}.${field.name}`;
}
