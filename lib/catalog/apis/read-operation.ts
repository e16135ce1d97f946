import { ProblemLog } from "@/lib/catalog/problems";
import { readFields, type Values } from "@/lib/catalog/read-fields";
import type { SourceFile } from "@/lib/catalog/source";
import { BOUNDARY_TYPES, type BoundaryType } from "@/lib/catalog/types";
import { type Refuse, readBoundaries } from "./read-boundaries";
import { OPERATION_SHAPE } from "./shape";
import { paramsOf, parseTemplate } from "./template";
import type { BoundaryKey, NamedOperation, OutsideOperation, RestOperation } from "./types";

type Fields = Values<typeof OPERATION_SHAPE>;
type Key = keyof Fields;

export interface FileSettings {
  readonly api: string;
  readonly basePath: string;
  readonly defaultBy: BoundaryKey | undefined;
}

const SOURCE_KEYS: Key[] = ["boundary_param", "boundary_template", "boundary_query"];
const REST_KEYS: Key[] = ["method", "path", "query", "encoded_slashes", "boundaries", "boundary_by", ...SOURCE_KEYS];
export const EXCLUDES: [Key, Key[]][] = [
  ["kind", REST_KEYS],
  ["name", REST_KEYS],
  ["skip", ["permissions", "boundary_type", "boundaries", "each_row", "boundary_by", ...SOURCE_KEYS]],
  ["each_row", ["boundary_type", "boundaries", ...SOURCE_KEYS]],
  ["boundaries", ["boundary_type", "boundary_by", ...SOURCE_KEYS]],
];

function checkKeys(fields: Fields, refuse: Refuse): undefined {
  for (const [key, others] of EXCLUDES) {
    const other = key in fields && others.find((each) => each in fields);
    if (other) return refuse(`"${key}" does not go with "${other}".`, "Remove one of the two.");
  }
  if (!(fields.method && fields.path) && !(fields.kind && fields.name))
    return refuse("It does not say which operation it is.", 'Give "method" and "path", or "kind" and "name".');
  if (fields.skip) return;
  if (!fields.permissions)
    return refuse('It has neither "permissions" nor "skip".', "List the raw permissions that it needs.");
  if (!fields.boundary_type && !fields.boundaries && !fields.each_row)
    refuse("It has no boundary.", 'Add "boundary_type", "boundaries" or "each_row".');
}

function common(
  fields: Fields,
  { api, defaultBy }: FileSettings,
  types: readonly BoundaryType[],
): Omit<NamedOperation, "form" | "name" | "kind" | "ownName"> {
  const { summary = "", permissions = [], skip = null, each_row: row, boundary_by: by = defaultBy ?? "path" } = fields;
  const boundaryTypes = BOUNDARY_TYPES.filter((type) => type === row || types.includes(type));
  return { api, summary, permissions, boundaryTypes, skip, eachRow: row ? { type: row, by } : null };
}

function named(fields: Fields, settings: FileSettings): NamedOperation[] {
  const { kind = "", name: ownName = "", boundary_type: types = [] } = fields;
  const name = `${settings.api}: ${kind} ${ownName}`;
  return [{ ...common(fields, settings, types), form: "named", name, kind, ownName }];
}

function rest(fields: Fields, settings: FileSettings, refuse: Refuse): RestOperation[] | undefined {
  const { method: methods = [], query = {}, encoded_slashes: encodedSlashes = [], boundary_type: types = [] } = fields;
  const path = fields.path?.startsWith("/") ? settings.basePath + fields.path : (fields.path ?? "");
  const template = parseTemplate(path);
  if (typeof template === "string")
    return refuse(`The path ${template}.`, 'Write it like /orgs/{org}/files/{file*}, with any conditions in "query".');
  const params = paramsOf(template);
  const stray = encodedSlashes.find((name) => !params.includes(name));
  if (stray) refuse(`"encoded_slashes" names "${stray}", which is no parameter of the path.`, "Correct the name.");
  if (types.length > 1) return refuse('"boundary_type" lists several types.', 'For a path, use "boundaries".');

  const entries = fields.boundaries ?? types.map((type) => ({ ...fields, boundary_type: type }));
  const boundaries = readBoundaries(entries, { params, defaultBy: settings.defaultBy, refuse });
  const boundaryTypes = boundaries.map(({ type }) => type);
  const shared = { ...common(fields, settings, boundaryTypes), path, template, query, encodedSlashes, boundaries };
  return methods.map((method) => ({
    ...shared,
    form: "rest",
    name: `${settings.api}: ${method} ${targetOf({ path, query })}`,
    method,
  }));
}

/** The path with its query conditions, as people read it. */
export function targetOf({ path, query }: Pick<RestOperation, "path" | "query">): string {
  const conditions = Object.entries(query).map(([name, value]) => `${name}=${value}`);
  return conditions.length > 0 ? `${path}?${conditions.sort().join("&")}` : path;
}

/** One operation for each method of the entry. Every problem is unsafe: without it, a wider path might decide. */
export function readOperation(
  log: ProblemLog,
  file: SourceFile,
  document: Readonly<Record<string, unknown>>,
  position: number,
  settings: FileSettings,
): OutsideOperation[] {
  const own = new ProblemLog();
  const refuse: Refuse = (message, fix) => void own.unsafe(file.path, message, fix);
  const fields = readFields(own, { ...file, document }, OPERATION_SHAPE, "unsafe");
  if (own.all.length === 0) checkKeys(fields, refuse);
  const operations = own.all.length === 0 && (fields.kind ? named(fields, settings) : rest(fields, settings, refuse));

  const label = [fields.method?.join(", "), fields.path, fields.kind, fields.name].filter(Boolean).join(" ");
  for (const { message, fix } of own.all)
    log.unsafe(file.path, `Operation ${position}${label && ` (${label})`}: ${message}`, fix);
  return (own.all.length === 0 && operations) || [];
}
