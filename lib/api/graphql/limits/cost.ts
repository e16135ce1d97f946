import {
  type DocumentNode,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isInterfaceType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  valueFromASTUntyped,
} from "graphql";
import { marksOf } from "@/lib/api/graphql/define/marks";
import { returnsConnection, returnsMany, type SchemaField } from "@/lib/api/graphql/enforce/unwrap";
import { ASSUMED_LIST_LENGTH, LimitExceeded, MAX_COST, MAX_PAGE_SIZE, QUERY_COST } from "./limits";
import { fragmentsOf } from "./shape";

type Type = GraphQLNamedType | null | undefined;
type Variables = Record<string, unknown>;

function fieldOf(parent: Type, name: string): SchemaField | undefined {
  const meta = [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
  return meta ?? (isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined);
}

function rowsOf(parent: Type, field: SchemaField, node: FieldNode, variables: Variables): number {
  // A connection's `nodes` and `edges` are counted at the connection.
  if (!returnsConnection(field))
    return returnsMany(field) && marksOf(parent ?? undefined).role !== "wrapper" ? ASSUMED_LIST_LENGTH : 1;
  const argument = node.arguments?.find(({ name }) => name.value === "first");
  const first = argument && valueFromASTUntyped(argument.value, variables);
  const most = marksOf(field).mostRows ?? MAX_PAGE_SIZE;
  return typeof first === "number" ? Math.min(Math.max(first, 1), most) : most;
}

/** After validation. The cost is that of full pages, so it does not depend on the data, and reveals none. */
export function assertCostWithinLimit(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Variables,
): void {
  const fragments = fragmentsOf(document);

  function costOf(parent: Type, set: SelectionSetNode | undefined): number {
    const costs = (set?.selections ?? []).map((node) => {
      if (node.kind !== Kind.FIELD) {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
        const condition = fragment?.typeCondition;
        return costOf(condition ? schema.getType(condition.name.value) : parent, fragment?.selectionSet);
      }
      const field = fieldOf(parent, node.name.value);
      if (!field) return 1;
      const below = costOf(getNamedType(field.type), node.selectionSet);
      return (marksOf(field).queries ? QUERY_COST : 1) + rowsOf(parent, field, node, variables) * below;
    });
    return costs.reduce((sum, cost) => sum + cost, 0);
  }

  const cost = costOf(schema.getRootType(operation.operation), operation.selectionSet);
  if (cost <= MAX_COST) return;
  const message = `The query's cost is ${cost}, over the limit of ${MAX_COST}. Ask for smaller pages with "first".`;
  throw new LimitExceeded("cost", message);
}
