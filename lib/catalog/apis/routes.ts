import { groupBy } from "@/lib/catalog/group-by";
import { foldCase, type RequestPath, type Segment } from "./read-path";
import { shapeOf } from "./template";
import type { OutsideApi, RestOperation, TemplatePart } from "./types";

interface Part extends TemplatePart {
  readonly raw: { readonly prefix: string; readonly suffix: string };
  readonly loose: { readonly prefix: string; readonly suffix: string };
}

/** The operations of one method that share a path, and differ only in their query conditions. */
export interface PathRoute {
  readonly parts: readonly Part[];
  /** The wildcard's position, or -1. */
  readonly wildcard: number;
  readonly trailingSlash: boolean;
  readonly operations: readonly RestOperation[];
}

function toRoute(operations: readonly RestOperation[]): PathRoute {
  const { parts = [], trailingSlash = false } = operations[0]?.template ?? {};
  return {
    parts: parts.map((part) => ({
      ...part,
      raw: { prefix: encodeURI(part.prefix), suffix: encodeURI(part.suffix) },
      loose: { prefix: foldCase(part.prefix), suffix: foldCase(part.suffix) },
    })),
    wildcard: parts.findIndex((part) => part.many),
    trailingSlash,
    operations,
  };
}

function indexRoutes(api: OutsideApi): ReadonlyMap<string, readonly PathRoute[]> {
  const rest = api.operations.filter((operation) => operation.form === "rest");
  const byMethod = groupBy(rest, (operation) => operation.method);
  const shapes = (method: string): [string, RestOperation[]][] => [
    ...groupBy(byMethod.get(method) ?? [], (operation) => shapeOf(operation.template)),
  ];
  return new Map(
    [...byMethod.keys(), "HEAD"].map((method) => {
      // Servers answer HEAD from their GET routes, unless a path has one of its own.
      const own = new Map(method === "HEAD" ? [...shapes("GET"), ...shapes("HEAD")] : shapes(method));
      return [method, [...own.values()].map(toRoute)];
    }),
  );
}

const indexes = new WeakMap<OutsideApi, ReturnType<typeof indexRoutes>>();

export function routesOf(api: OutsideApi, method: string): readonly PathRoute[] {
  if (!indexes.has(api)) indexes.set(api, indexRoutes(api));
  return indexes.get(api)?.get(method) ?? [];
}

/** The segments that the part at `index` takes. */
export function spanOf({ parts, wildcard }: PathRoute, index: number, { segments }: RequestPath): readonly Segment[] {
  const extra = segments.length - parts.length;
  const start = index > wildcard ? index + extra : index;
  return segments.slice(start, index === wildcard ? start + extra + 1 : start + 1);
}

const joined = (span: readonly Segment[], form: keyof Segment): string =>
  span.length === 1 ? (span[0]?.[form] ?? "") : span.map((segment) => segment[form]).join("/");

const surrounds = ({ prefix, suffix }: Part["raw"], text: string): boolean =>
  text.length > prefix.length + suffix.length && text.startsWith(prefix) && text.endsWith(suffix);

export function paramValue({ prefix, suffix }: TemplatePart, span: readonly Segment[]): string {
  const text = joined(span, "text");
  return text.slice(prefix.length, text.length - suffix.length);
}

function partFitsExactly(part: Part, span: readonly Segment[]): boolean {
  const raw = joined(span, "raw");
  if (part.param === null) return raw === part.raw.prefix;
  if (part.prefix === "" && part.suffix === "") return true;
  // What is left between the two must not be a dot segment either: `/...git` would name the folder `..`.
  return (
    surrounds(part.raw, raw) && surrounds(part, joined(span, "text")) && !/(^|\/)\.*(\/|$)/.test(paramValue(part, span))
  );
}

export function fitsExactly(route: PathRoute, path: RequestPath): boolean {
  const last = route.parts.at(-1);
  const takesTheRest = last?.many && last.suffix === "" && path.trailingSlash;
  if (route.trailingSlash !== path.trailingSlash && !takesTheRest) return false;
  return route.parts.every((part, index) => partFitsExactly(part, spanOf(route, index, path)));
}

/** Whether some router might send the path here: ignoring case, escapes, a trailing slash and a format like `.json`. */
export function fitsLoosely(route: PathRoute, path: RequestPath): boolean {
  const { parts, wildcard } = route;
  if (wildcard < 0 ? path.segments.length !== parts.length : path.segments.length < parts.length) return false;
  return parts.every((part, index) => {
    const span = spanOf(route, index, path);
    const text = joined(span, "loose");
    const fits = (each: string): boolean =>
      part.param === null ? each === part.loose.prefix : surrounds(part.loose, each);
    if (fits(text) || partFitsExactly(part, span)) return true;
    return index === parts.length - 1 && text.includes(".") && fits(text.slice(0, text.lastIndexOf(".")));
  });
}

function partAt({ parts, wildcard }: PathRoute, position: number, count: number): Part | undefined {
  return parts[wildcard < 0 || position <= wildcard ? position : Math.max(wildcard, position - count + parts.length)];
}

/** Whether `a` says at least as much as `b` about every segment of a path that fits both. */
export function isAsNarrow(a: PathRoute, b: PathRoute, { segments }: RequestPath): boolean {
  return segments.every((_, position) => {
    const [mine, theirs] = [partAt(a, position, segments.length), partAt(b, position, segments.length)];
    if (!mine || !theirs) return false;
    if (mine.param === null || theirs.param === null) return mine.param === null;
    if (mine.many && !theirs.many) return false;
    return mine.loose.prefix.startsWith(theirs.loose.prefix) && mine.loose.suffix.endsWith(theirs.loose.suffix);
  });
}
