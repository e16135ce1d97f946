import { and, asc, desc, eq, inArray, or, type SQL } from "drizzle-orm";
import { toId } from "@/lib/db/columns";
import { type Database, onlyRow } from "@/lib/db/database";
import { isUniqueViolation } from "@/lib/db/failures";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { type Label, labels } from "@/lib/db/schema/sample-planning";
import { containing } from "@/lib/db/search";
import { found } from "@/lib/errors/app-error";
import { taken } from "@/lib/errors/refusals";
import { type Access, atPlaceWhere } from "@/lib/sample/access";

export interface LabelFilter extends PageRequest {
  readonly search?: string;
  readonly include_ancestor_groups?: boolean;
}

export type LabelFields = Pick<typeof labels.$inferInsert, "name" | "color" | "description">;

const own = (place: PlaceRow): SQL => eq(labels.placeId, place.id);

/** A scope never reaches upward, so an inherited label shows only to a caller who may read it on its own group. */
const ownOrInherited = (access: Access, place: PlaceRow): SQL | undefined =>
  or(
    own(place),
    and(
      inArray(labels.placeId, place.ancestorIds),
      atPlaceWhere(labels.placeId, access.unnoted.permitted("group", ["read_label"])),
    ),
  );

/** Logs the groups above whose labels showed, so that shrinking the token keeps those and no others. */
function noteInherited({ counter }: Access, place: PlaceRow, shown: readonly Pick<Label, "placeId">[]): void {
  for (const id of place.ancestorIds)
    if (shown.some(({ placeId }) => placeId === id)) counter.relied(["read_label"], { type: "group", id });
}

function refuseTakenName(error: unknown): never {
  throw isUniqueViolation(error) ? taken("name") : error;
}

/** By id, or else by name; the place's own label before an inherited one. */
async function lookUp(db: Database, place: PlaceRow, among: SQL | undefined, idOrName: string): Promise<Label> {
  const byId = eq(labels.id, toId(idOrName) ?? 0);
  const rows = await db
    .select()
    .from(labels)
    .where(and(among, or(byId, eq(labels.name, idOrName))))
    .orderBy(desc(byId), desc(own(place)), desc(labels.placeId));
  return found(rows[0]);
}

export async function listLabels(
  db: Database,
  access: Access,
  place: PlaceRow,
  filter: LabelFilter,
): Promise<Page<Label>> {
  const where = and(
    filter.include_ancestor_groups === false ? own(place) : ownOrInherited(access, place),
    containing(filter.search, labels.name, labels.description),
  );
  const query = db.select().from(labels).where(where).orderBy(asc(labels.name), asc(labels.id));
  const page = await paginate(filter, query, db.$count(labels, where));
  // The total tells of the other pages too.
  const counted =
    page.total > page.items.length
      ? await db.selectDistinct({ placeId: labels.placeId }).from(labels).where(where)
      : page.items;
  noteInherited(access, place, counted);
  return page;
}

/** Of these labels, those that a list of the place's would show. */
export async function labelsAmong(
  db: Database,
  access: Access,
  place: PlaceRow,
  ids: readonly number[],
): Promise<Label[]> {
  const shown = await db
    .select()
    .from(labels)
    .where(and(ownOrInherited(access, place), inArray(labels.id, ids)));
  noteInherited(access, place, shown);
  return shown;
}

export async function getLabel(db: Database, access: Access, place: PlaceRow, idOrName: string): Promise<Label> {
  const label = await lookUp(db, place, ownOrInherited(access, place), idOrName);
  noteInherited(access, place, [label]);
  return label;
}

export async function createLabel(db: Database, place: PlaceRow, fields: LabelFields): Promise<Label> {
  const { name, color, description } = fields;
  const row = { placeId: place.id, name, color, description };
  return onlyRow(await db.insert(labels).values(row).returning().catch(refuseTakenName));
}

/** Only the place's own: an inherited label is changed on its group. */
export async function updateLabel(
  db: Database,
  place: PlaceRow,
  idOrName: string,
  { name, color, description }: Partial<LabelFields>,
): Promise<Label> {
  const { id } = await lookUp(db, place, own(place), idOrName);
  const update = db.update(labels).set({ name, color, description }).where(eq(labels.id, id));
  return found((await update.returning().catch(refuseTakenName))[0]);
}

export async function deleteLabel(db: Database, place: PlaceRow, idOrName: string): Promise<void> {
  const { id } = await lookUp(db, place, own(place), idOrName);
  await db.delete(labels).where(eq(labels.id, id));
}
