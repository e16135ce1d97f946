import type { OperationView } from "@/lib/api/pages/operation-view";

export interface EndpointQuery {
  readonly method?: string;
  readonly segments: readonly string[];
}

interface Segment {
  readonly text: string;
  readonly prefix: string;
  /** Set for a parameter: `:id`, or `{id}` with any text around it. */
  readonly suffix?: string;
}

/** One way to write an operation's path. */
export interface Endpoint {
  readonly method: string;
  readonly segments: readonly Segment[];
  /** The index of the segment that takes several, or -1. */
  readonly wildcard: number;
}

const segmentsOf = (path: string): string[] => path.toLowerCase().split("/").filter(Boolean);

function readSegment(text: string): Segment {
  const [prefix = "", suffix] = text.replace(/^:.*/, "{}").split(/\{.*\}/);
  return { text, prefix, suffix };
}

const takes = ({ text, prefix, suffix }: Segment, typed: string): boolean =>
  suffix === undefined ? text === typed : typed.startsWith(prefix) && typed.endsWith(suffix);

/** Reads `POST /projects/:id/jobs`, a real path, or a whole URL. Other text gives null. */
export function readEndpoint(text: string): EndpointQuery | null {
  const match = text
    .trim()
    .match(/^(?:(get|post|put|patch|delete)\s+)?(?:https?:\/\/[^/\s]*)?(\/[^\s?#]*)(?:[?#]\S*)?$/i);
  return match ? { method: match[1]?.toUpperCase(), segments: segmentsOf(match[2] ?? "") } : null;
}

/** With the API's base, and without. An operation that has only a name has none. */
export function endpointsOf({ method, base, path: target }: OperationView): Endpoint[] {
  const [path = ""] = target.split("?");
  if (!path.startsWith("/")) return [];
  return (base ? [path, base + path] : [path]).map((written) => {
    const segments = segmentsOf(written).map(readSegment);
    return { method, segments, wildcard: segments.findIndex(({ text }) => text.includes("*}")) };
  });
}

/** 2 for the very operation, 1 for one that starts like it, else 0. */
export function endpointFit(query: EndpointQuery, { method, segments: declared, wildcard }: Endpoint): number {
  if (query.method && query.method !== method) return 0;
  const extra = wildcard < 0 ? 0 : query.segments.length - declared.length;
  const typed = extra > 0 ? query.segments.toSpliced(wildcard, extra) : query.segments;
  for (let i = 0; i < typed.length; i++) {
    const [own, text] = [declared[i], typed[i] ?? ""];
    if (!own) return 0;
    if (!takes(own, text)) return i === typed.length - 1 && own.text.startsWith(text) ? 1 : 0;
  }
  return typed.length === declared.length ? 2 : 1;
}
