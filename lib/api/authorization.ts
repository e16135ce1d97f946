import { BOUNDARY_TYPES, type BoundaryType } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { PlaceType, Requirement, SkipCallers } from "@/lib/policy/types";

type AtLeastOne<T> = readonly [T, ...T[]];

/** A request's parameters before validation: path, body and query, in that order of precedence. */
export type RawParams = Readonly<Record<string, unknown>>;

export type BoundaryReference =
  { readonly type: PlaceType; readonly id: number | string } | { readonly type: "user" | "instance" };

/** Finds the boundary from a record. Null means that there is no such record. */
export type BoundaryFinder = (request: { db: Database; params: RawParams }) => Promise<BoundaryReference | null>;

export type BoundaryOption =
  | {
      readonly boundaryType: PlaceType;
      /** Holds an id or a path. Default: `id` for a project; `id`, then `group_id`, for a group. */
      readonly boundaryParam?: string;
    }
  | { readonly boundaryType: "user" | "instance"; readonly boundaryParam?: never };

type Forms =
  | BoundaryOption
  | { readonly boundaryType: BoundaryType | AtLeastOne<BoundaryType>; readonly boundary: BoundaryFinder }
  /** The first whose parameter is present decides, in the order project, group, user, instance. */
  | { readonly boundaries: AtLeastOne<BoundaryOption> }
  /** A list of projects or groups. Each row is its own boundary, and the handler filters with `permitted`. */
  | { readonly eachRow: PlaceType };

type Keys = "permissions" | "boundaryType" | "boundaryParam" | "boundary" | "boundaries" | "eachRow" | "skip";
/** Forbids the keys of the other forms, so that a mix of two does not compile. */
type Alone<T> = T extends unknown ? T & { readonly [K in Exclude<Keys, keyof T>]?: never } : never;

/** What a route needs. `permissions` are raw ones, and all of them are needed. */
export type Authorization = Alone<
  | (Forms & { readonly permissions: AtLeastOne<string> })
  | { readonly skip: { readonly callers: SkipCallers; readonly because: string } }
>;

/** Undefined for a declaration that slipped past the types; `decide` refuses that. */
export function requirementOf(authorization: Authorization | undefined): Requirement | undefined {
  if (authorization?.skip) return { skipFor: authorization.skip.callers };
  return authorization?.permissions && { permissions: authorization.permissions };
}

/** In priority order. */
export function boundaryTypesOf(authorization: Authorization): BoundaryType[] {
  const declared = [
    authorization.boundaryType,
    authorization.eachRow,
    authorization.boundaries?.map((option) => option.boundaryType),
  ].flat();
  return BOUNDARY_TYPES.filter((type) => declared.includes(type));
}

export function boundaryParamsOf(option: BoundaryOption): string[] {
  if (option.boundaryParam) return [option.boundaryParam];
  return { project: ["id"], group: ["id", "group_id"], user: [], instance: [] }[option.boundaryType];
}

/** The boundaries that are found from parameters alone, in priority order. */
export function boundaryOptionsOf(authorization: Authorization): BoundaryOption[] {
  if (authorization.skip || authorization.boundary || authorization.eachRow) return [];
  const options = authorization.boundaries ?? [authorization];
  return BOUNDARY_TYPES.flatMap((type) => options.filter((option) => option.boundaryType === type));
}
