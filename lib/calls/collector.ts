import { type DocumentNode, type FragmentDefinitionNode, Kind, type OperationDefinitionNode } from "graphql";
import { Allowance } from "./allowance";
import { fieldsOf, parseGraphql, UnreadableGraphql } from "./graphql";
import { MAX_CALLS, MAX_FIELDS_IN_ALL, MAX_GRAPHQL_WORK, MAX_REPEATED_CHARACTERS, MAX_UNMATCHED } from "./limits";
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
  readonly repeats = new Allowance(MAX_REPEATED_CHARACTERS);
  readonly apis: ReadonlySet<string | null>;
  readonly #shapes: Shapes;
  readonly #roots: ReadonlySet<string>;
  /** By kind and lower-case name. */
  readonly #named = new Map<string, Vocabulary["named"][number]>();
  readonly #calls = new Map<string, Counted<ReadCall>>();
  readonly #unmatched = new Map<string, Counted<Unmatched>>();
  readonly #allowance = new Allowance(MAX_GRAPHQL_WORK);
  #fields = 0;

  constructor(readonly vocabulary: Vocabulary) {
    this.#shapes = new Shapes(vocabulary.shapes);
    this.apis = new Set(vocabulary.shapes.map(({ api }) => api));
    this.#roots = new Set(vocabulary.graphqlRoots);
    for (const each of vocabulary.named) {
      const key = `${each.operation} ${each.name.toLowerCase()}`;
      if (!this.#named.has(key)) this.#named.set(key, each);
    }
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
      const keptArguments = this.vocabulary.graphqlArguments;
      const operation = node.operation === "mutation" ? "mutation" : "query";
      const fields = fieldsOf(node, { fragments, variables, keptArguments, allowance: this.#allowance });
      const lastNested = fields.findLastIndex(({ depth, name }) => depth > 1 && name !== "errors");
      const ours: GraphqlField[] = [];
      let isOurs = true;
      for (const [i, field] of fields.entries()) {
        if (field.depth === 0)
          isOurs = field.name.startsWith("__") || this.#roots.has(`${node.operation} ${field.name}`);
        if (isOurs) ours.push(field);
        else if (field.depth === 0) {
          let child = i + 1;
          while (fields[child]?.name === "errors" && fields[child]?.depth !== 0) child++;
          const readsData = fields[child]?.depth === 1 && (operation === "query" || lastNested > child);
          this.#strangeRoot(origin, node.operation, field, readsData);
        }
      }
      if (ours.length > 0) this.call(origin, { kind: "graphql", operation, fields: ours });
    });
  }

  /** An outside API may know it by name. Only that API's own code can tell where it acts. */
  #strangeRoot(origin: Origin, operation: string, { name }: GraphqlField, readsData: boolean): void {
    const named = this.#named.get(`${operation} ${name.toLowerCase()}`);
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
