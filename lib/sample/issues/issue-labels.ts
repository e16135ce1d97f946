import { and, inArray } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { labels } from "@/lib/db/schema/sample-planning";
import type { Place } from "@/lib/directory/places";
import { badField } from "@/lib/errors/refusals";
import type { Access } from "@/lib/sample/access";
import { DEFAULT_COLOR } from "@/lib/sample/labels/fields";

export const MAX_LABELS = 100;

/** The nearest label of each name, on the project or above it. A new name makes a label, and so needs that right. */
export async function labelIdsFor(tx: Database, access: Access, project: Place, wanted: string[]): Promise<number[]> {
  // Sorted, so that two requests that make the same labels cannot deadlock.
  const names = [...new Set(wanted)].sort();
  if (names.length > MAX_LABELS) throw badField("labels", `has too many entries (maximum is ${MAX_LABELS})`);
  const homes = [...project.ancestorIds, project.id];
  const nearest = async (): Promise<Map<string, number>> => {
    const rows = await tx
      .select()
      .from(labels)
      .where(and(inArray(labels.placeId, homes), inArray(labels.name, names)));
    rows.sort((a, b) => homes.indexOf(a.placeId) - homes.indexOf(b.placeId));
    return new Map(rows.map((label) => [label.name, label.id]));
  };

  const known = await nearest();
  const unknown = names.filter((name) => !known.has(name));
  if (unknown.length === 0) return [...known.values()];
  access.require(["create_label"], project);
  await tx
    .insert(labels)
    .values(unknown.map((name) => ({ placeId: project.id, name, color: DEFAULT_COLOR })))
    .onConflictDoNothing();
  return [...(await nearest()).values()];
}
