import { getNamedType } from "graphql";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { Directive, GranularScope } from "@/lib/api/graphql/define/directive";
import { marksOf } from "@/lib/api/graphql/define/marks";
import { misdeclared } from "@/lib/api/graphql/errors";
import type { Execution } from "@/lib/api/graphql/execution";
import type { Place } from "@/lib/directory/places";
import { type Argument, argumentOf } from "./arguments";
import type { SchemaField } from "./unwrap";

/** Null when the boundary does not exist. Undefined when this way of finding one does not apply. */
export type Finding = FoundBoundary | null | undefined;

export interface Call {
  readonly field: SchemaField;
  readonly source: unknown;
  readonly args: Record<string, unknown>;
}

const ACCESSORS = ["project", "group", "itself"];
const STANDALONE = { user: { type: "user" }, instance: { type: "instance" } } as const;

export const isBoundaryMethod = (name: string): boolean => ACCESSORS.includes(name) || Object.hasOwn(STANDALONE, name);

export const isPlace = (value: unknown): value is Place =>
  typeof value === "object" && value !== null && "ancestorIds" in value && "accessLevel" in value;

function byAccessor(record: unknown, accessor: string, { boundaryType }: GranularScope): Finding {
  if (isPlace(record) && [record.type, "itself"].includes(accessor))
    return record.type === boundaryType ? record : undefined;
  if (typeof record !== "object" || record === null || !(accessor in record)) return undefined;
  const place: unknown = Reflect.get(record, accessor);
  return isPlace(place) && place.type === boundaryType ? place : null;
}

function byMethod(record: unknown, scope: GranularScope): Finding {
  const { boundary } = scope;
  if (boundary === undefined) return undefined;
  if (!isBoundaryMethod(boundary)) throw misdeclared(`Invalid boundary method: '${boundary}'`);
  return boundary === "user" || boundary === "instance" ? STANDALONE[boundary] : byAccessor(record, boundary, scope);
}

/** An argument that is present decides, even when it names nothing. */
async function byArgument(
  execution: Execution,
  argument: Argument | undefined,
  scope: GranularScope,
): Promise<Finding> {
  if (!argument) return null;
  if (argument.value === undefined || argument.value === null) return undefined;
  if (typeof argument.value !== "string") return null;
  const { locate } = marksOf(getNamedType(argument.type));
  if (locate) {
    const record = await locate(execution, argument.value);
    return record && byAccessor(record, scope.boundaryType, scope);
  }
  const place = await execution.place(argument.value);
  return place?.type === scope.boundaryType ? place : null;
}

/** The boundary of a record that is already loaded. */
export function boundaryOfRecord(scopes: readonly GranularScope[], record: unknown): Finding {
  return scopes.map((scope) => byMethod(record, scope)).find((finding) => finding !== undefined);
}

/** The record that the accessors apply to: the parent, or else, when it has none of them, what `id` names. */
async function subjectOf(execution: Execution, directive: Directive, { field, source, args }: Call): Promise<unknown> {
  const accessors = directive.filter(({ boundary }) => boundary && ACCESSORS.includes(boundary));
  const id = argumentOf(field, args, "id");
  if (!id || accessors.length === 0 || boundaryOfRecord(accessors, source) !== undefined) return source;
  const { locate } = marksOf(getNamedType(id.type));
  return locate && typeof id.value === "string" ? locate(execution, id.value) : null;
}

export async function boundaryOfCall(execution: Execution, directive: Directive, call: Call): Promise<Finding> {
  const subject = await subjectOf(execution, directive, call);
  // An id of nothing must not fall through to a boundary that stands alone.
  if (subject === null) return null;
  for (const scope of directive) {
    const finding = scope.boundaryArgument
      ? await byArgument(execution, argumentOf(call.field, call.args, scope.boundaryArgument), scope)
      : byMethod(subject, scope);
    if (finding !== undefined) return finding;
  }
  return undefined;
}
