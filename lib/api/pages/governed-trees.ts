import { and, desc, isNull, or, sql } from "drizzle-orm";
import { INSTANCE } from "@/lib/api/rest/token-access";
import type { RequestContext } from "@/lib/api/route";
import { places } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";
import { findPlace, listPlaces, type Place } from "@/lib/directory/places";
import { notFound } from "@/lib/errors/app-error";

const TREES_SHOWN = 30;

export interface TreeView {
  /** Both are null for the instance. */
  readonly id: number | null;
  readonly path: string | null;
  readonly note: string | null;
}

export interface TreesView {
  readonly trees: readonly TreeView[];
  /** Whether there are more than are shown. */
  readonly more: boolean;
}

export const treeView = (tree: Place | null, note: string | null = null): TreeView => ({
  id: tree?.id ?? null,
  path: tree?.fullPath ?? null,
  note,
});

/** The instance and the groups that can have rules, where the visitor has the permission. Those with rules come first. */
export async function governedTrees(
  { db, user, check, permitted }: RequestContext,
  permission: string,
  search = "",
): Promise<{ trees: (Place | null)[]; more: boolean }> {
  const hasRules = sql`exists (select 1 from token_rules r where r.group_id = places.id)`;
  const asksApproval = sql`exists (select 1 from token_rules r where r.group_id = places.id and r.require_approval)`;
  const where = and(permitted("group", [permission]), or(isNull(places.parentId), hasRules));
  const ofInstance = check([permission], INSTANCE).allowed;
  if (!ofInstance && Number(await db.$count(places, where)) === 0) throw notFound();
  const { items, total } = await listPlaces(
    db,
    user.id,
    and(where, containing(search || undefined, places.fullPath)),
    { page: 1, per_page: TREES_SHOWN },
    [desc(asksApproval), desc(hasRules)],
  );
  return { trees: [...(ofInstance ? [null] : []), ...items], more: total > items.length };
}

/** `instance`, or a group's id. */
export async function askedTree(
  { db, user, require }: RequestContext,
  permission: string,
  asked: string,
): Promise<Place | null> {
  const group = asked === "instance" ? null : await findPlace(db, user.id, "group", asked);
  require([permission], asked === "instance" ? INSTANCE : group);
  return group;
}
