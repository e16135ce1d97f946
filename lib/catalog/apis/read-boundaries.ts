import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import type { BoundaryEntry } from "./shape";
import { PLACEHOLDER } from "./template";
import type { BoundaryKey, BoundarySource } from "./types";

/** Notes a problem of the operation that is being read. */
export type Refuse = (message: string, fix: string) => undefined;

interface Context {
  readonly params: readonly string[];
  readonly defaultBy: BoundaryKey | undefined;
  readonly refuse: Refuse;
}

const SOURCES = ["boundary_param", "boundary_template", "boundary_query"] as const;

function readSource(entry: BoundaryEntry, { params, defaultBy, refuse }: Context): BoundarySource | undefined {
  const { boundary_type: type, boundary_query: query, boundary_by: by = defaultBy } = entry;
  const given = SOURCES.filter((key) => entry[key] !== undefined);
  if (type === "user" || type === "instance") {
    const extra = given[0] ?? (entry.boundary_by && "boundary_by");
    return extra ? refuse(`The ${type} boundary takes no "${extra}".`, "Remove it, or change the type.") : { type };
  }
  if (given.length !== 1)
    return refuse(`It must say, once, where the ${type} comes from.`, `Give one of ${SOURCES.join(", ")}.`);
  if (!by)
    return refuse(
      `It does not say how the URL names the ${type}.`,
      'Add "boundary_by": path, id or external_id; here, or at the top of the file.',
    );
  if (query !== undefined) {
    return params.includes(query)
      ? refuse(`"boundary_query" names "${query}", which is in the path.`, 'Use "boundary_param".')
      : { type, by, from: { query } };
  }
  const template = (entry.boundary_template ?? `{${entry.boundary_param}}`).replaceAll("*}", "}");
  const used = [...template.matchAll(PLACEHOLDER)].map(([, name = ""]) => name);
  const unknown = used.find((name) => !params.includes(name));
  if (unknown === undefined && !/[{}]/.test(template.replace(PLACEHOLDER, ""))) return { type, by, from: { template } };
  return refuse(
    `The ${type} comes from "${unknown ?? template}", which is no parameter of the path.`,
    `${params.length > 0 ? `Use ${params.join(" or ")}` : "Put it in the path"}; for a query parameter, use "boundary_query".`,
  );
}

/** A group's path that is the caller's own username means the user boundary, where the operation lists that. */
export const mayBeOwnNamespace = (source: BoundarySource, all: readonly BoundarySource[]): boolean =>
  source.type === "group" && source.by === "path" && all.some(({ type }) => type === "user");

/** In priority order. */
export function readBoundaries(entries: readonly BoundaryEntry[], context: Context): BoundarySource[] {
  const sources = BOUNDARY_TYPES.flatMap((type) =>
    entries.flatMap((entry) => (entry.boundary_type === type && readSource(entry, context)) || []),
  );
  const always = sources.find((source) => !("from" in source && "query" in source.from));
  const unreachable = (always ? sources.slice(sources.indexOf(always) + 1) : []).find(
    ({ type }) => !(type === "user" && always && mayBeOwnNamespace(always, sources)),
  );
  if (always && unreachable)
    context.refuse(
      `The ${unreachable.type} boundary would never decide, because every request has the ${always.type} one.`,
      "Remove one of the two.",
    );
  return sources;
}
