/** A page number that makes no sense means the first, so that a mangled link still opens its list. */
export const pageIn = (query: URLSearchParams): number => Number(query.get("page")?.match(/^[1-9]\d{0,6}$/)?.[0] ?? 1);
