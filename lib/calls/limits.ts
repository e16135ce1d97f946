/** Of one paste or file. */
export const MAX_CHARACTERS = 128 * 1024 * 1024;
/** Different ones. Repeats are only counted. */
export const MAX_CALLS = 1000;
export const MAX_UNMATCHED = 1000;
/** Of one operation, with its fragments written out, and of all operations together. */
export const MAX_FIELDS = 500;
export const MAX_FIELDS_IN_ALL = 5000;
export const MAX_GRAPHQL_CHARACTERS = 100_000;
/** What variables, and a body that goes to several addresses, may add to one paste or file. */
export const MAX_REPEATED_CHARACTERS = 1_000_000;
/** Fields, and characters of their arguments, in all operations with their fragments and variables written out. */
export const MAX_GRAPHQL_WORK = 1_000_000;
export const MAX_NESTING = 64;
export const MAX_PATH_LENGTH = 2000;
export const MAX_VALUE_LENGTH = 1000;
export const MAX_LIST_LENGTH = 100;
export const MAX_NEEDS_FILE_BYTES = 256 * 1024;
