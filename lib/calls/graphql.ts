import {
  type ASTNode,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  type OperationDefinitionNode,
  parse,
  type SelectionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";
import type { Allowance } from "./allowance";
import { MAX_FIELDS, MAX_GRAPHQL_CHARACTERS, MAX_LIST_LENGTH, MAX_NESTING, MAX_VALUE_LENGTH } from "./limits";
import { isObject, type Json, keptValue, own } from "./params";
import { isTokenShaped } from "./redact";
import type { GraphqlField, Params } from "./types";

const MAX_TOKENS = 10_000;
const MAX_NAME_LENGTH = 100;

/** Its message is for the person, and quotes nothing. */
export class UnreadableGraphql extends Error {}

export function parseGraphql(text: string): DocumentNode {
  if (text.length > MAX_GRAPHQL_CHARACTERS) throw new UnreadableGraphql("This GraphQL document is too long.");
  try {
    return parse(text, { maxTokens: MAX_TOKENS });
  } catch (error) {
    const [at] = (error instanceof GraphQLError && error.locations) || [];
    const where = at ? ` at its line ${at.line}, column ${at.column}` : "";
    throw new UnreadableGraphql(`This is neither JSON nor valid GraphQL: it goes wrong${where}.`);
  }
}

export interface Surroundings {
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  /** Null when a document came with none, so that any of them may yet get a value. */
  readonly variables: Json | null;
  /** Of fields and argument characters. All operations share it, since fragments and variables multiply a short text. */
  readonly allowance: Allowance;
  /** Every other argument is dropped. */
  readonly keptArguments: readonly string[];
}

/** A literal or a name is walked each time that its fragment is. */
const costOf = ({ loc }: ASTNode): number => (loc ? loc.end - loc.start : 0) / 20;

/** What `keptValue` reads of it, which may be far more than it keeps. */
const sizeOf = (value: unknown): number =>
  (Array.isArray(value) ? value.slice(0, MAX_LIST_LENGTH) : [value]).reduce<number>(
    (sum, each) => sum + 3 + (typeof each === "string" ? Math.min(each.length, MAX_VALUE_LENGTH) : 0),
    0,
  );

/** An operation's structure. A variable that has no value becomes a placeholder. */
export function fieldsOf(operation: OperationDefinitionNode, around: Surroundings): GraphqlField[] {
  const variables: Record<string, unknown> = Object.create(null);
  const { allowance, variables: given } = around;
  for (const { variable, defaultValue, type } of operation.variableDefinitions ?? []) {
    const name = variable.name.value;
    const unset = given && type.kind !== Kind.NON_NULL_TYPE ? null : `:${name}`;
    const value = given ? own(given, name) : undefined;
    variables[name] = value !== undefined ? value : defaultValue ? valueFromASTUntyped(defaultValue) : unset;
  }
  const values = new Proxy(variables, { get: (known, name: string) => (name in known ? known[name] : `:${name}`) });
  const fields: GraphqlField[] = [];
  let steps = 0;

  function spend(amount: number): void {
    if (!allowance.take(amount))
      throw new UnreadableGraphql("There is too much GraphQL to read at once. Give it in parts.");
  }

  const isLeftOut = ({ directives = [] }: SelectionNode): boolean =>
    directives.some(({ name, arguments: [condition] = [] }) => {
      const value = condition && valueFromASTUntyped(condition.value, values);
      return (name.value === "skip" && value === true) || (name.value === "include" && value === false);
    });

  function argumentsOf(node: FieldNode): Params | undefined {
    if (!node.arguments?.length) return undefined;
    for (const argument of node.arguments) spend(costOf(argument));
    const all = Object.fromEntries(
      (node.arguments ?? [])
        .filter(({ name }) => name.value === "input" || around.keptArguments.includes(name.value))
        .map(({ name, value }) => [name.value, valueFromASTUntyped(value, values)]),
    );
    const { input } = all;
    const kept = around.keptArguments.flatMap((name) => {
      const value = own(all, name) ?? (isObject(input) ? own(input, name) : undefined);
      if (value === undefined || value === null) return [];
      spend(name.length + sizeOf(value));
      return [[name, keptValue(value)] as const];
    });
    // The whole input is a variable with no value, so the place is not known.
    if (typeof input === "string") kept.push(["input", ":input"]);
    return kept.length > 0 ? Object.fromEntries(kept) : undefined;
  }

  function walk(set: SelectionSetNode | undefined, depth: number, nesting: number, on?: string): void {
    for (const node of set?.selections ?? []) {
      if (++steps > MAX_FIELDS || nesting > MAX_NESTING)
        throw new UnreadableGraphql(
          `With its fragments written out, this has more than ${MAX_FIELDS} fields or a loop.`,
        );
      spend(node.kind === Kind.FRAGMENT_SPREAD ? 1 + costOf(node.name) : 1);
      for (const directive of node.directives ?? []) spend(1 + costOf(directive));
      if (isLeftOut(node)) continue;
      if (node.kind === Kind.FIELD) {
        const name = node.name.value;
        if ([name, on ?? ""].some((each) => each.length > MAX_NAME_LENGTH || isTokenShaped(each)))
          throw new UnreadableGraphql("One of its names is no GraphQL field or type.");
        const args = argumentsOf(node);
        fields.push({ depth, name, on, args });
        // Introspection needs no permission.
        if (!name.startsWith("__")) walk(node.selectionSet, depth + 1, nesting + 1);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : around.fragments.get(node.name.value);
      if (!fragment) throw new UnreadableGraphql("It uses a fragment that is not here. Paste that too.");
      walk(fragment.selectionSet, depth, nesting + 1, fragment.typeCondition?.name.value ?? on);
    }
  }

  walk(operation.selectionSet, 0, 0);
  return fields;
}
