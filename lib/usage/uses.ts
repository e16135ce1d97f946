import { and, desc, eq, gte, inArray, ne, sql } from "drizzle-orm";
import type { BoundaryType } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { permissionUses, type UseKind } from "@/lib/db/schema/usage";
import { findPlaces, type Place } from "@/lib/directory/places";
import { isVisible } from "@/lib/policy/roles";
import type { Person } from "@/lib/policy/types";
import type { Outcome } from "./notes";

/** Rows of `permission_uses`, summed over days. */
export interface StoredUse {
  readonly lineageId: number;
  readonly kind: UseKind;
  readonly operation: string;
  readonly permission: string | null;
  readonly boundaryType: BoundaryType | null;
  readonly placeId: number | null;
  readonly restricted: boolean;
  readonly sudo: boolean;
  readonly outcome: Outcome;
  readonly count: number;
  readonly calls: number;
  readonly lastAt: Date;
}

export type Where = Place | { readonly type: "user" } | { readonly type: "instance" };

export interface Use extends StoredUse {
  /** Null for none, and for a place that is gone or now hidden. Of a list, the place where it was asked for. */
  readonly at: Where | null;
}

export interface DeniedUse extends Use {
  readonly addresses: readonly string[];
}

/** Whoever holds a secret can cause any number of different denials. */
const MOST_DENIAL_ROWS = 5_000;

const { lineageId, kind, operation, permission, boundaryType, placeId, restricted, sudo, day } = permissionUses;
const KEY = { lineageId, kind, operation, permission, boundaryType, placeId, restricted, sudo };
const outcome = sql<Outcome>`${permissionUses.outcome}`;

export function readUses(db: Database, lineageIds: readonly number[], firstDay: string): Promise<StoredUse[]> {
  return db
    .select({
      ...KEY,
      outcome,
      count: sql`sum(${permissionUses.count})`.mapWith(Number),
      calls: sql`sum(${permissionUses.calls})`.mapWith(Number),
      lastAt: sql`max(${permissionUses.lastAt})`.mapWith(permissionUses.lastAt),
    })
    .from(permissionUses)
    .where(and(inArray(lineageId, [...lineageIds]), gte(day, firstDay)))
    .groupBy(...Object.values(KEY), permissionUses.outcome)
    .orderBy(operation, permission, placeId);
}

/** Newest first, a row for each day. */
export function readDenials(db: Database, lineage: number, firstDay: string): Promise<Omit<DeniedUse, "at">[]> {
  const { count, calls, lastAt, addresses } = permissionUses;
  return db
    .select({ ...KEY, outcome, count, calls, lastAt, addresses })
    .from(permissionUses)
    .where(and(eq(lineageId, lineage), gte(day, firstDay), ne(permissionUses.outcome, "allowed")))
    .orderBy(desc(lastAt), operation, permission)
    .limit(MOST_DENIAL_ROWS);
}

/** The places of these ids as they lie today. With a person, only those that they can see, with their role. */
export async function placesSeenBy(
  db: Database,
  person: Person | null,
  rows: readonly { readonly placeId: number | null }[],
): Promise<Map<number, Place>> {
  const ids = [...new Set(rows.flatMap((row) => row.placeId ?? []))];
  const places = ids.length > 0 ? await findPlaces(db, person?.id ?? null, ids) : [];
  return new Map(places.filter((place) => !person || isVisible(person, place)).map((place) => [place.id, place]));
}

export function whereOf(
  places: ReadonlyMap<number, Place>,
  use: Pick<StoredUse, "boundaryType" | "placeId"> & { readonly restricted?: boolean },
): Where | null {
  if (use.boundaryType === "user" || use.boundaryType === "instance") return { type: use.boundaryType };
  const place = use.placeId === null ? undefined : places.get(use.placeId);
  if (!place) return null;
  // What needed a scope then still needs one: the place may turn private again, or the record was a private one.
  return use.restricted && place.visibility === "public" ? { ...place, visibility: "internal" } : place;
}

export const placed = <U extends StoredUse>(
  places: ReadonlyMap<number, Place>,
  uses: readonly U[],
): (U & { readonly at: Where | null })[] => uses.map((use) => ({ ...use, at: whereOf(places, use) }));

/** The place at or below which a list's rows lie; null where they may lie anywhere. */
export const listRoot = ({ at, boundaryType: rows }: Use): Place | null =>
  at && "id" in at && (at.type === "group" || rows === "project") ? at : null;

/** A list whose place is gone is no list of everything. */
export const isAskable = (use: Use): boolean => use.at !== null || (use.kind === "list" && use.placeId === null);
