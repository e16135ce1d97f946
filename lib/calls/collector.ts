import { type DocumentNode, type FragmentDefinitionNode, Kind, type OperationDefinitionNode } from "graphql";
import { fieldsOf, parseGraphql, UnreadableGraphql } from "./graphql";
import { MAX_CALLS, MAX_FIELDS_IN_ALL, MAX_UNMATCHED } from "./limits";
import { isObject, type Json, parseJson } from "./params";
import { redactLine } from "./redact";
import { screenRequest } from "./screen-request";
import { Shapes } from "./shapes";
import type { Call, GraphqlField, Origin, ReadCall, Reading, Unmatched, Vocabulary, WrittenRequest } from "./types";

type Counted<T> = Omit<T, "count"> & { count: number };

const TOO_MANY = `Only ${MAX_CALLS.toLocaleString("en")} different calls are read at once. Give the rest separately.`;

export const fragmentsIn = ({ definitions }: DocumentNode): [string, FragmentDefinitionNode][] =>
  definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : []));

export const operationsIn = ({ definitions }: DocumentNode): OperationDefinitionNode[] =>
  definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);

/** The one way from what was written to what may be sent: every reader hands its finds to this. */
export class Collector {
  readonly #shapes: Shapes;
  readonly #calls = new Map<string, Counted<ReadCall>>();
  readonly #unmatched = new Map<string, Counted<Unmatched>>();
  readonly #allowance = { left: 1_000_000 };
  #fields = 0;

  constructor(readonly vocabulary: Vocabulary) {
    this.#shapes = new Shapes(vocabulary.shapes);
  }

  get reading(): Reading {
    const inOrder = <T extends Origin>(found: Map<string, T>): T[] =>
      [...found.values()].sort((a, b) => a.line - b.line);
    return { calls: inOrder(this.#calls), unmatched: inOrder(this.#unmatched) };
  }

  /** `text` must be safe to show. Past the limit, the rest are counted together. */
  problem({ line }: Origin, text: string, problem: string): void {
    const key = `${text.includes("…") ? line : ""} ${text} ${problem}`;
    const isPast = !this.#unmatched.has(key) && this.#unmatched.size >= MAX_UNMATCHED;
    const fresh = isPast ? { text: "Further lines", problem: "They match nothing either." } : { text, problem };
    const entry = this.#unmatched.get(isPast ? "" : key) ?? { line, ...fresh, count: 0 };
    entry.count++;
    this.#unmatched.set(isPast ? "" : key, entry);
  }

  unread(origin: Origin, written: string, problem = "This is not a call in any form that is read here."): void {
    this.problem(origin, redactLine(written), problem);
  }

  call(origin: Origin, call: Call, key = JSON.stringify(call)): void {
    const known = this.#calls.get(key);
    const fields = call.kind === "graphql" ? call.fields.length : 0;
    if (known) known.count++;
    else if (this.#calls.size >= MAX_CALLS || this.#fields + fields > MAX_FIELDS_IN_ALL)
      this.problem(origin, "Further calls", TOO_MANY);
    else {
      this.#fields += fields;
      this.#calls.set(key, { ...origin, call, count: 1 });
    }
  }

  request(origin: Origin, request: WrittenRequest): void {
    const screened = screenRequest(this.#shapes, request);
    if ("call" in screened) this.call(origin, screened.call, screened.key);
    else if ("graphql" in screened) this.graphqlBody(origin, screened.graphql);
    else this.problem(origin, screened.text, screened.problem);
  }

  /** `{query, variables, operationName}` */
  graphqlBody(origin: Origin, { query, variables, operationName }: Json): void {
    this.readingGraphql(origin, () => {
      const document = parseGraphql(String(query));
      const chosen = operationsIn(document).filter(({ name }) => !operationName || name?.value === operationName);
      if (chosen.length === 0)
        throw new UnreadableGraphql("It holds no operation, or none of the name that is asked for.");
      const given = typeof variables === "string" ? parseJson(variables) : variables;
      const fragments = new Map(fragmentsIn(document));
      for (const operation of chosen) this.operation(origin, operation, fragments, isObject(given) ? given : {});
    });
  }

  operation(
    origin: Origin,
    node: OperationDefinitionNode,
    fragments: ReadonlyMap<string, FragmentDefinitionNode>,
    variables: Json | null,
  ): void {
    this.readingGraphql(origin, () => {
      const { graphqlRoots, graphqlArguments: keptArguments } = this.vocabulary;
      const operation = node.operation === "mutation" ? "mutation" : "query";
      const fields = fieldsOf(node, { fragments, variables, keptArguments, allowance: this.#allowance });
      const strangers = fields.filter(
        ({ depth, name }) =>
          depth === 0 && !name.startsWith("__") && !graphqlRoots.includes(`${node.operation} ${name}`),
      );
      for (const root of strangers) {
        const [child, ...rest] = fields.slice(fields.indexOf(root) + 1).filter(({ name }) => name !== "errors");
        const readsData = child?.depth === 1 && (operation === "query" || rest.some(({ depth }) => depth > 1));
        this.#strangeRoot(origin, node.operation, root, readsData);
      }
      let isOurs = true;
      const ours = fields.filter((field) => {
        if (field.depth === 0) isOurs = !strangers.includes(field);
        return isOurs;
      });
      if (ours.length > 0) this.call(origin, { kind: "graphql", operation, fields: ours });
    });
  }

  /** An outside API may know it by name. Only that API's own code can tell where it acts. */
  #strangeRoot(origin: Origin, operation: string, { name }: GraphqlField, readsData: boolean): void {
    const named = this.vocabulary.named.find(
      (each) => each.operation === operation && each.name.toLowerCase() === name.toLowerCase(),
    );
    const shown = /^[a-z]{1,15}(?:[A-Z][a-z]{1,15}){0,5}$/.test(name) ? name : "…";
    if (named) this.call(origin, { kind: "named", ...named, place: null });
    else this.problem(origin, `${operation} { ${shown} }`, `There is no such GraphQL ${operation}.`);
    if (named && readsData)
      this.problem(
        origin,
        `The fields below ${named.name}`,
        `Their types are not known here. Add a line "${named.api}: type NAME" for each.`,
      );
  }

  readingGraphql(origin: Origin, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof UnreadableGraphql)) throw error;
      this.problem(origin, "A block in braces …", error.message);
    }
  }
}
