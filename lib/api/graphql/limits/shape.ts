import { type DocumentNode, type FragmentDefinitionNode, Kind, Lexer, type SelectionSetNode, Source } from "graphql";
import { LimitExceeded, MAX_ALIASES, MAX_DEPTH, MAX_NESTING, MAX_QUERY_LENGTH, MAX_SELECTIONS } from "./limits";

const tooDeep = (): LimitExceeded => new LimitExceeded("depth", `The query is deeper than the limit of ${MAX_DEPTH}.`);

/** Before parsing. */
export function assertTextWithinLimits(query: string): void {
  if (query.length > MAX_QUERY_LENGTH)
    throw new LimitExceeded("size", `The query is longer than the limit of ${MAX_QUERY_LENGTH} characters.`);
  const lexer = new Lexer(new Source(query));
  for (let nesting = 0, { kind } = lexer.advance(); kind !== "<EOF>"; { kind } = lexer.advance()) {
    if (kind === "{" || kind === "[") nesting += 1;
    if (kind === "}" || kind === "]") nesting -= 1;
    if (nesting > MAX_NESTING) throw tooDeep();
  }
}

export function fragmentsOf({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  return new Map(
    definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );
}

/** Before validation, over every operation. It stops at the first excess, so nested fragments cannot make it slow. */
export function assertShapeWithinLimits(document: DocumentNode): void {
  const fragments = fragmentsOf(document);
  const seen = { selections: 0, aliases: 0 };

  function walk(set: SelectionSetNode | undefined, depth: number): void {
    for (const node of set?.selections ?? []) {
      if (++seen.selections > MAX_SELECTIONS) {
        const message = `The query has more than the limit of ${MAX_SELECTIONS} fields, with its fragments written out.`;
        throw new LimitExceeded("selections", message);
      }
      if (node.kind === Kind.FRAGMENT_SPREAD) walk(fragments.get(node.name.value)?.selectionSet, depth);
      else if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, depth);
      else if (depth > MAX_DEPTH) throw tooDeep();
      else if (node.alias && ++seen.aliases > MAX_ALIASES)
        throw new LimitExceeded("aliases", `The query has more than the limit of ${MAX_ALIASES} aliases.`);
      else walk(node.selectionSet, depth + 1);
    }
  }

  for (const node of document.definitions) if (node.kind === Kind.OPERATION_DEFINITION) walk(node.selectionSet, 1);
}
