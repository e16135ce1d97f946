import { parseTemplate, shapeOf } from "@/lib/catalog/apis/template";
import type { TemplatePart } from "@/lib/catalog/apis/types";
import type { Operation, RoutePattern } from "./types";

const parsed = new WeakMap<RoutePattern, readonly TemplatePart[]>();

/** In lower case, since some routers ignore it. A path that cannot be parsed is taken to fit anything. */
function partsOf(route: RoutePattern): readonly TemplatePart[] {
  let parts = parsed.get(route);
  if (!parts) {
    const template = parseTemplate(route.path);
    parts =
      typeof template === "string"
        ? [{ prefix: "", param: "any", suffix: "", many: true }]
        : template.parts.map((part) => ({
            ...part,
            prefix: part.prefix.toLowerCase(),
            suffix: part.suffix.toLowerCase(),
          }));
    parsed.set(route, parts);
  }
  return parts;
}

/** Equal for two declarations of one operation, whatever they call its parameters. */
export function keyOf({ api, name, route }: Operation): string {
  const template = route && parseTemplate(route.path);
  if (!route || typeof template !== "object") return name;
  return JSON.stringify([api, route.method, shapeOf(template), Object.entries(route.query ?? {}).sort()]);
}

const surrounds = (part: TemplatePart, text: string): boolean =>
  text.startsWith(part.prefix) && text.endsWith(part.suffix);
const starts = (a: TemplatePart, b: TemplatePart): boolean =>
  a.prefix.startsWith(b.prefix) || b.prefix.startsWith(a.prefix);
const endOf = (part: TemplatePart): string => (part.param === null ? part.prefix : part.suffix);
const ends = (a: TemplatePart, b: TemplatePart): boolean => endOf(a).endsWith(endOf(b)) || endOf(b).endsWith(endOf(a));

function partsMeet(a: TemplatePart, b: TemplatePart, isLast: boolean): boolean {
  // A router may take the end of the last segment for a format, so that `x.json` also fits `x`.
  if (isLast && [a, b].some((part) => (part.prefix + part.suffix).includes(".")) && starts(a, b)) return true;
  if (a.param === null) return b.param === null ? a.prefix === b.prefix : surrounds(b, a.prefix);
  return b.param === null ? surrounds(a, b.prefix) : starts(a, b) && ends(a, b);
}

/** Compares from one end up to the first wildcard. */
function agreeFrom(end: "start" | "end", a: readonly TemplatePart[], b: readonly TemplatePart[]): boolean {
  for (let step = 0; ; step++) {
    const index = end === "start" ? step : -1 - step;
    const [mine, theirs] = [a.at(index), b.at(index)];
    if (!mine || !theirs) return mine === theirs;
    if (mine.many || theirs.many) return end === "start" ? starts(mine, theirs) : step === 0 || ends(mine, theirs);
    if (!partsMeet(mine, theirs, mine === a.at(-1) && theirs === b.at(-1))) return false;
  }
}

/** A request's path picks the route, and only then does its query pick among that route's operations. */
const isSameRoute = (a: RoutePattern, b: RoutePattern): boolean =>
  a.method === b.method && a.path.replace(/\{[^}*]*/g, "{") === b.path.replace(/\{[^}*]*/g, "{");

const asGet = (method: string): string => (method === "HEAD" ? "GET" : method);

/** Whether one request might fit both. In doubt, it might. */
export function mayOverlap({ api, route: a }: Operation, { api: otherApi, route: b }: Operation): boolean {
  if (!a || !b || api !== otherApi || asGet(a.method) !== asGet(b.method)) return false;
  const differs = ([name, value]: [string, string]): boolean =>
    (b.query?.[name] ?? value).trim().toLowerCase() !== value.trim().toLowerCase();
  if (isSameRoute(a, b) && Object.entries(a.query ?? {}).some(differs)) return false;
  return agreeFrom("start", partsOf(a), partsOf(b)) && agreeFrom("end", partsOf(a), partsOf(b));
}

/** Whether `a` surely keeps its requests when `b` stands beside it. */
export function isNarrower({ route: a }: Operation, { route: b }: Operation): boolean {
  if (!a || !b || (a.method !== b.method && a.method !== "HEAD")) return false;
  const [mine, theirs] = [partsOf(a), partsOf(b)];
  if (mine.length !== theirs.length || a.path.endsWith("/") !== b.path.endsWith("/")) return false;
  const comparisons = mine.map((part, index) => {
    const other = theirs[index] ?? part;
    const isBare = other.param !== null && other.prefix + other.suffix === "";
    if (part.param === null && isBare && !theirs.some(({ many }) => many)) return "narrower";
    const isSame = (part.param === null) === (other.param === null) && part.many === other.many;
    return isSame && part.prefix === other.prefix && part.suffix === other.suffix ? "same" : "other";
  });
  if (comparisons.includes("other")) return false;
  if (comparisons.includes("narrower")) return true;
  const literals = (path: string): string => path.replace(/\{[^}]*\}/g, "");
  if (literals(a.path) !== literals(b.path)) return false;
  return a.method !== b.method || Object.entries(b.query ?? {}).every(([name, value]) => a.query?.[name] === value);
}

/** Whether `narrow` answers every request that it takes from `wide`, so that none is refused for fitting both. */
export function takesCleanly(narrow: Operation, wide: Operation): boolean {
  const [a, b] = [narrow.route, wide.route];
  return !!a && !!b && isNarrower(narrow, wide) && (isSameRoute(a, b) || Object.keys(a.query ?? {}).length === 0);
}
