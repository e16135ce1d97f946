import { defaultFieldResolver, type GraphQLObjectType, type GraphQLSchema, isObjectType } from "graphql";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import { fieldErrorOf, undeclared } from "@/lib/api/graphql/errors";
import { Execution } from "@/lib/api/graphql/execution";
import { assertStorable } from "@/lib/api/request-params";
import { assertApplies, authorize, authorizeEntry } from "./authorize";
import { checkRows } from "./check-rows";
import { boundaryOfCall, boundaryOfRecord, type Call, isPlace } from "./find-boundary";
import { operationOf, typeOperation } from "./operation-of";
import { type Plan, planOf } from "./plan";
import type { SchemaField } from "./unwrap";

/** Throws unless the field may be resolved. Returns the boundary that was authorized, if one was. */
async function admit(
  execution: Execution,
  plan: Plan,
  call: Call,
  owner: string,
  operation: string,
): Promise<FoundBoundary | null> {
  if (plan.kind === "skip") return null;
  if (plan.kind === "undeclared") throw undeclared();
  const { kind, directive, displaced } = plan;
  const { source } = call;
  // Only a project or group can be passed through unread. Who wrote an issue is the issue's own data.
  if (displaced && !isPlace(source))
    authorize(execution, displaced, boundaryOfRecord(displaced, source), typeOperation(owner));

  if (kind === "traversal") {
    // Where the parent gives the children's boundary, ask now: even "there are none" is an answer.
    const inherited = directive.filter(({ boundary }) => boundary !== "itself");
    const shared = boundaryOfRecord(inherited, source);
    return shared === undefined ? null : authorize(execution, directive, shared, operation);
  }
  const boundary = assertApplies(directive, await boundaryOfCall(execution, directive, call), source, owner);
  return (kind === "entry" ? authorizeEntry : authorize)(execution, directive, boundary, operation);
}

function guard(schema: GraphQLSchema, parent: GraphQLObjectType, field: SchemaField): void {
  const plan = planOf(schema, parent, field);
  const operation = operationOf(schema, parent, field, plan);
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = async (source, args, execution, info) => {
    if (!(execution instanceof Execution)) throw undeclared();
    execution.budget.spendOnArguments(args);
    if (execution.budget.halt) return null;
    try {
      // The pipeline has seen the variables, but not what an escape in the document stands for.
      assertStorable(args);
      if (plan.kind === "mutation") execution.forget();
      const boundary = await admit(execution, plan, { field, source, args }, parent.name, operation);
      const value = await resolve(source, args, execution.contextAt(boundary, operation), info);
      if (plan.kind === "mutation") execution.forget();
      else if (plan.kind !== "skip") await checkRows(execution, field, value, info);
      execution.budget.spendOn(value);
      return execution.budget.halt ? null : value;
    } catch (error) {
      throw fieldErrorOf(execution, error, `${parent.name}.${field.name}`);
    }
  };
}

export const objectTypesOf = (schema: GraphQLSchema): GraphQLObjectType[] =>
  Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter((type) => !type.name.startsWith("__"));

// Schemas share their types, and a type's plans are the same in each.
const guarded = new WeakSet<GraphQLObjectType>();

/** Puts the check in front of every field of the schema, however the field was declared. */
export function guardEveryField(schema: GraphQLSchema): void {
  for (const type of objectTypesOf(schema).filter((each) => !guarded.has(each))) {
    guarded.add(type);
    for (const field of Object.values(type.getFields())) guard(schema, type, field);
  }
}
