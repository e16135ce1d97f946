import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { Execution } from "@/lib/api/graphql/execution";
import { Page } from "@/lib/db/page";
import type { Place } from "@/lib/directory/places";

/** A record with the accessor that its type's directive names. */
export type InProject<T> = T & { readonly project: Place };

/** The same where the boundary varies. With neither accessor it is the user or the instance; null is a lost place. */
export type Homed<T> = T & { readonly project?: Place | null; readonly group?: Place };

export const inProject =
  (project: Place) =>
  <T extends object>(record: T): InProject<T> => ({ ...record, project });

export function homedAt<T extends object>(home: FoundBoundary | null, record: T): Homed<T> {
  if (home === null || home.type === "project") return { ...record, project: home };
  return home.type === "group" ? { ...record, group: home } : record;
}

/** For records that may live above the place they are listed under. One query finds all their homes. */
export async function withHomes<T extends { readonly placeId: number | null }>(
  execution: Execution,
  page: Page<T>,
): Promise<Page<Homed<T>>> {
  const homed = page.items.map(async (record) =>
    record.placeId === null ? record : homedAt(await execution.place(record.placeId), record),
  );
  return new Page(await Promise.all(homed), page.total, page.request);
}

/** A stand-in for a record of which only the boundary is wanted. */
export async function projectOnly(
  execution: Execution,
  projectId: number | undefined,
): Promise<{ project: Place } | null> {
  const project = projectId === undefined ? null : await execution.place(projectId);
  return project && { project };
}
