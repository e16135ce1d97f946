import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { PlaceRow, User } from "@/lib/db/schema/directory";
import type { AuditEvent } from "@/lib/governance/audit";

/** What the steps of one import share. A step notes a problem and goes on, so that all are reported at once. */
export interface ImportRun {
  readonly tx: Database;
  readonly catalog: Catalog;
  /** By lower-case username. */
  readonly users: Map<string, User>;
  /** By lower-case full path. */
  readonly places: Map<string, PlaceRow>;
  readonly problems: string[];
  readonly events: AuditEvent[];
}

/** The fields of `wanted` that are set and differ from `stored`, as they were and will be; null when none does. */
export function changesTo<T extends object>(
  stored: T,
  wanted: Partial<T>,
): { before: Partial<T>; after: Partial<T> } | null {
  const before: Partial<T> = {};
  const after: Partial<T> = {};
  for (const key of Object.keys(wanted) as (keyof T)[]) {
    if (wanted[key] === undefined || wanted[key] === stored[key]) continue;
    before[key] = stored[key];
    after[key] = wanted[key];
  }
  return Object.keys(after).length > 0 ? { before, after } : null;
}
