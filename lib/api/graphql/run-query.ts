import {
  type ExecutionResult,
  execute,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  NoFragmentCyclesRule,
  NoUnusedFragmentsRule,
  parse,
  UniqueFragmentNamesRule,
  validate,
} from "graphql";
import { logFault } from "@/lib/api/errors";
import type { RequestContext } from "@/lib/api/route";
import { Refusal } from "./errors";
import { Execution } from "./execution";
import { assertCostWithinLimit } from "./limits/cost";
import { LimitExceeded } from "./limits/limits";
import { assertShapeWithinLimits, assertTextWithinLimits } from "./limits/shape";

export interface Query {
  readonly query: string;
  readonly variables?: Record<string, unknown>;
  readonly operationName?: string;
}

export class MutationNotAllowed extends Error {}

// With these passed, the operations reach every fragment, so the limits have seen all that validation will.
const FRAGMENT_RULES = [UniqueFragmentNamesRule, NoUnusedFragmentsRule, NoFragmentCyclesRule];

const invalid = (errors: readonly GraphQLError[]): ExecutionResult => ({
  errors: errors.map(
    ({ message, nodes, source, positions }) =>
      new GraphQLError(message, { nodes, source, positions, extensions: { reason: "invalid_query" } }),
  ),
});

/** An error that passed no guard comes from the engine: a value that does not fit its type, which it would quote. */
function masked({ services, trace }: RequestContext, error: GraphQLError): GraphQLError {
  if (error.originalError instanceof Refusal) return error;
  logFault(error, services.log, "GraphQL", trace);
  const { nodes, path } = error;
  return new GraphQLError("Internal server error", { nodes, path, extensions: { reason: "internal_error" } });
}

async function run(schema: GraphQLSchema, request: RequestContext, given: Query, mayMutate: boolean) {
  const { query, variables = {}, operationName } = given;
  assertTextWithinLimits(query);
  const document = parse(query);
  const fragmentErrors = validate(schema, document, FRAGMENT_RULES);
  if (fragmentErrors.length > 0) return invalid(fragmentErrors);
  assertShapeWithinLimits(document);
  const errors = validate(schema, document);
  if (errors.length > 0) return invalid(errors);

  const operation = getOperationAST(document, operationName);
  if (!operation) throw new GraphQLError("operationName must name one of the document's operations.");
  if (!schema.getRootType(operation.operation)) throw new GraphQLError(`This server has no ${operation.operation}s.`);
  if (operation.operation !== "query" && !mayMutate) throw new MutationNotAllowed();
  const values = getVariableValues(schema, operation.variableDefinitions ?? [], variables, { maxErrors: 10 });
  if (values.errors) return invalid(values.errors);
  assertCostWithinLimit(schema, document, operation, values.coerced);

  const execution = new Execution(request);
  const result = await execute({ schema, document, operationName, variableValues: variables, contextValue: execution });
  if (execution.budget.halt) throw execution.budget.halt.cause;
  return { data: result.data, errors: result.errors?.map((error) => masked(request, error)) };
}

/** The cheap checks come first. A database outage is thrown, for the pipeline to answer. */
export async function runQuery(...args: Parameters<typeof run>): Promise<ExecutionResult> {
  try {
    return await run(...args);
  } catch (error) {
    if (error instanceof LimitExceeded)
      return { errors: [new Refusal(error.message, "limit_exceeded", { limit: error.limit })] };
    if (error instanceof GraphQLError) return invalid([error]);
    throw error;
  }
}
