import type { Target } from "./target";
import type { Shape } from "./types";

export interface Fit {
  readonly shape: Shape;
  /** With the base, if that was left off. */
  readonly path: string;
  /** The path's own parameters, undecoded. */
  readonly values: ReadonlyMap<string, string>;
}

const segmentsOf = (path: string): string[] => path.replace(/\/$/, "").split("/").slice(1);

/** By their number of segments. */
type Patterns = ReadonlyMap<number | "any", readonly { shape: Shape; parts: string[] }[]>;

function patternsOf(shapes: readonly Shape[], pathOf: (shape: Shape) => string): Patterns {
  const patterns = new Map<number | "any", { shape: Shape; parts: string[] }[]>();
  for (const shape of shapes) {
    const parts = segmentsOf(pathOf(shape));
    const length = parts.some((part) => part.startsWith("*")) ? "any" : parts.length;
    if (!patterns.has(length)) patterns.set(length, []);
    patterns.get(length)?.push({ shape, parts });
  }
  return patterns;
}

function decoded(segment: string): string {
  try {
    return segment.includes("%") && !/%(?![\da-f]{2})/i.test(segment) ? decodeURIComponent(segment) : segment;
  } catch {
    return segment;
  }
}

/** `plain` holds the segments decoded. */
function valuesIn(
  pattern: readonly string[],
  segments: readonly string[],
  plain: readonly string[],
): Map<string, string> | null {
  const spare = segments.length - pattern.length;
  const restAt = spare > 0 ? pattern.findIndex((part) => part.startsWith("*")) : pattern.length;
  if (spare < 0 || restAt < 0) return null;
  // Most shapes part from a path at its first words, so look there before anything is allocated.
  if (pattern.some((part, i) => i < restAt && !part.startsWith(":") && !part.startsWith("*") && part !== plain[i]))
    return null;
  const values = new Map<string, string>();
  for (const [i, part] of pattern.entries()) {
    const at = i > restAt ? i + spare : i;
    const value = i === restAt ? segments.slice(i, i + spare + 1).join("/") : segments[at];
    if (!value) return null;
    if (part.startsWith(":") || part.startsWith("*")) values.set(part.slice(1), value);
    else if (part !== plain[at]) return null;
  }
  return values;
}

/**
 * Tells which paths are worth asking the server about, and which of their parameters. It may let through a path that
 * the real router then refuses; it never decides what a call needs.
 */
export class Shapes {
  readonly #whole: Patterns;
  readonly #belowBase: Patterns;

  constructor(shapes: readonly Shape[]) {
    this.#whole = patternsOf(shapes, ({ base, path }) => base + path);
    this.#belowBase = patternsOf(shapes, ({ path }) => path);
  }

  /** Of any method: those that fit the path as written, then those that fit it once their base is put in front. */
  fitting(path: string, complete: boolean): Fit[] {
    const segments = segmentsOf(path);
    const plain = segments.map(decoded);
    const fits = (patterns: Patterns): Fit[] =>
      [...(patterns.get(segments.length) ?? []), ...(patterns.get("any") ?? [])].flatMap(({ shape, parts }) => {
        const values = valuesIn(parts, segments, plain);
        return values ? { shape, path: patterns === this.#whole ? path : shape.base + path, values } : [];
      });
    const found = complete ? fits(this.#whole) : [...fits(this.#whole), ...fits(this.#belowBase)];
    // A server may live under a folder of its host.
    const apiAt = found.length > 0 ? -1 : path.search(/\/api\/(?:v\d\/|graphql)/);
    return apiAt > 0 ? this.fitting(path.slice(apiAt), true) : found;
  }

  /** Why a path fits nothing, as far as that can be told. */
  whyNot(method: string, { path, complete }: Target, ofOtherMethods: readonly Fit[]): string {
    const methods = [...new Set(ofOtherMethods.map(({ shape }) => shape.method))];
    if (methods.length > 0) return `This path takes ${methods.sort().join(", ")}, but not ${method}.`;
    const takes = (other: string): Fit | undefined =>
      this.fitting(other, false).find(({ shape }) => shape.method === method);
    const based = complete && takes(path);
    if (based) return `No API is at this address. Its calls start with ${based.shape.base}.`;
    let joined = path;
    for (let slashes = 0; slashes < 4; slashes++) {
      joined = joined.replace(/(\/(?:projects|groups)\/(?!\d+\/)[^/]+)\//, "$1%2F");
      if (joined !== path && takes(joined))
        return "No operation has this path. If it names a place by its full path, write each slash in that as %2F.";
    }
    return "No operation has this path.";
  }
}
