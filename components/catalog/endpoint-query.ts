import type { OperationView } from "@/lib/api/pages/operation-view";

export interface EndpointQuery {
  readonly method?: string;
  readonly segments: readonly string[];
}

const segmentsOf = (path: string): string[] => path.toLowerCase().split("/").filter(Boolean);
const isParam = (segment: string): boolean => /^[:{]/.test(segment);

/** Reads `POST /projects/:id/jobs`, a real path, or a whole URL. Other text gives null. */
export function readEndpoint(text: string): EndpointQuery | null {
  const match = text
    .trim()
    .match(/^(?:(get|post|put|patch|delete)\s+)?(?:https?:\/\/[^/\s]*)?(\/[^\s?#]*)(?:[?#]\S*)?$/i);
  return match ? { method: match[1]?.toUpperCase(), segments: segmentsOf(match[2] ?? "") } : null;
}

function fit(typed: readonly string[], declared: readonly string[]): number {
  const last = typed.length - 1;
  const fits = (segment: string, i: number): boolean => isParam(declared[i] ?? "") || declared[i] === segment;
  if (typed.length > declared.length) return 0;
  if (typed.length === declared.length && typed.every(fits)) return 2;
  return typed.every((segment, i) => fits(segment, i) || (i === last && declared[i]?.startsWith(segment))) ? 1 : 0;
}

/** 2 for the very operation, 1 for one that starts like it, else 0. The API's base may be left out. */
export function endpointFit({ method, segments }: EndpointQuery, operation: OperationView): number {
  if (operation.base === "graphql") return 0;
  if (method && method !== operation.method) return 0;
  return Math.max(
    fit(segments, segmentsOf(operation.path)),
    fit(segments, segmentsOf(operation.base + operation.path)),
  );
}
