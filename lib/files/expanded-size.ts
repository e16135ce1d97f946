const MAX_DEPTH = 200;

/**
 * Roughly how many characters a document would take with every alias written out; infinite when it contains itself.
 * Each shared node is measured once, so a document that expands without bound is still measured quickly.
 */
export function expandedSize(document: unknown): number {
  const sizes = new Map<object, number>();

  function measure(value: unknown, depth: number): number {
    if (typeof value === "string") return value.length + 1;
    if (typeof value !== "object" || value === null) return 1;
    const known = sizes.get(value);
    if (known !== undefined) return known;
    if (depth > MAX_DEPTH) return Number.POSITIVE_INFINITY;

    sizes.set(value, Number.POSITIVE_INFINITY);
    let size = 1;
    if (!Array.isArray(value)) for (const key of Object.keys(value)) size += key.length;
    for (const child of Object.values(value)) size += measure(child, depth + 1);
    sizes.set(value, size);
    return size;
  }

  return measure(document, 0);
}
