import type { OperationView } from "@/lib/api/pages/operation-view";

export interface EndpointQuery {
  readonly method?: string;
  readonly segments: readonly string[];
}

const segmentsOf = (path: string): string[] => path.toLowerCase().split("/").filter(Boolean);
const isWildcard = (segment: string): boolean => segment.includes("*}");

/** `:id`, or `{id}` with any text around it. */
function takes(declared: string, typed: string): boolean {
  const [prefix = "", suffix] = declared.replace(/^:.*/, "{}").split(/\{.*\}/);
  return suffix === undefined ? declared === typed : typed.startsWith(prefix) && typed.endsWith(suffix);
}

/** Reads `POST /projects/:id/jobs`, a real path, or a whole URL. Other text gives null. */
export function readEndpoint(text: string): EndpointQuery | null {
  const match = text
    .trim()
    .match(/^(?:(get|post|put|patch|delete)\s+)?(?:https?:\/\/[^/\s]*)?(\/[^\s?#]*)(?:[?#]\S*)?$/i);
  return match ? { method: match[1]?.toUpperCase(), segments: segmentsOf(match[2] ?? "") } : null;
}

function fit(segments: readonly string[], declared: readonly string[]): number {
  const wildcard = declared.findIndex(isWildcard);
  const extra = wildcard < 0 ? 0 : Math.max(0, segments.length - declared.length);
  const typed = segments.filter((_, i) => i < wildcard || i >= wildcard + extra);
  const last = typed.length - 1;
  const fits = (segment: string, i: number): boolean => takes(declared[i] ?? "", segment);
  if (typed.length > declared.length) return 0;
  if (typed.length === declared.length && typed.every(fits)) return 2;
  return typed.every((segment, i) => fits(segment, i) || (i === last && declared[i]?.startsWith(segment))) ? 1 : 0;
}

/** 2 for the very operation, 1 for one that starts like it, else 0. The API's base may be left out. */
export function endpointFit({ method, segments }: EndpointQuery, operation: OperationView): number {
  const { base = "" } = operation;
  const [path = ""] = operation.path.split("?");
  if (!path.startsWith("/")) return 0;
  if (method && method !== operation.method) return 0;
  return Math.max(fit(segments, segmentsOf(path)), fit(segments, segmentsOf(base + path)));
}
