export const MAX_QUERY_LENGTH = 10_000;
export const MAX_DEPTH = 15;
export const MAX_ALIASES = 30;
/** With fragments written out. Validation takes time that grows with the square of this. */
export const MAX_SELECTIONS = 500;
/** Of any brackets. The parser recurses once for each. */
export const MAX_NESTING = 64;
export const MAX_COST = 100_000;
export const MAX_PAGE_SIZE = 100;
export const MAX_REPLY_CHARACTERS = 16 * 1024 * 1024;
/** A variable counts each time that a field takes it, since it is validated each time. */
export const MAX_ARGUMENT_CHARACTERS = 4 * 1024 * 1024;
export const MAX_ERRORS = 1000;

/** What a field that runs its own queries costs. Any other costs 1. */
export const QUERY_COST = 250;
/** What any value adds to the size of a reply, beside its text. */
export const CHARACTERS_A_VALUE = 64;
/** The length assumed of a list that is not paged. */
export const ASSUMED_LIST_LENGTH = 10;

/** Ends a request that is past a limit. */
export class LimitExceeded extends Error {
  constructor(
    readonly limit: "size" | "depth" | "aliases" | "selections" | "cost" | "arguments" | "reply_size" | "errors",
    message: string,
  ) {
    super(message);
  }
}
