import { and, asc, eq, getTableColumns, isNotNull, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { underLock } from "@/lib/api/directory/locked-change";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import type { Database } from "@/lib/db/database";
import { paginate } from "@/lib/db/page";
import { type PlaceRow, places, VISIBILITIES } from "@/lib/db/schema/directory";
import { tokenExclusions, tokenRules } from "@/lib/db/schema/rules";
import { findPlaceByExternalId } from "@/lib/directory/external-ids";
import { atOrBelow } from "@/lib/directory/places";
import { slugOf } from "@/lib/directory/position";
import { found } from "@/lib/errors/app-error";
import type { PlaceType } from "@/lib/policy/types";
import { deletePlace } from "@/lib/tokens/delete-place";
import { placeParams, putPlace } from "./put-place";
import { byExternalId, changeSchema, changing, reading, requireTrust, syncing } from "./shared";

const linkedPlace = z.object({
  id: z.int(),
  external_id: z.string().nullable(),
  path: z.string(),
  full_path: z.string(),
  name: z.string(),
  description: z.string(),
  visibility: z.enum(VISIBILITIES),
  parent: z.string().nullable().describe("The external id of the group that holds it, if that has one."),
  owner: z.string().nullable().describe("The same, for the user of a personal project."),
});
type LinkedPlace = z.output<typeof linkedPlace>;
type Row = PlaceRow & Pick<LinkedPlace, "parent" | "owner">;

const select = (db: Database, where: SQL | undefined) =>
  db
    .select({
      ...getTableColumns(places),
      parent: sql<string | null>`(select above.external_id from places above where above.id = places.parent_id)`,
      owner: sql<string | null>`(select u.external_id from users u where u.id = places.owner_user_id)`,
    })
    .from(places)
    .where(where)
    .orderBy(asc(places.id));

function json({ id, externalId, fullPath, name, description, visibility, parent, owner }: Row): LinkedPlace {
  const path = slugOf(fullPath);
  return { id, external_id: externalId, path, full_path: fullPath, name, description, visibility, parent, owner };
}

async function show(db: Database, type: PlaceType, externalId: string): Promise<LinkedPlace> {
  const [row] = await select(db, and(eq(places.type, type), eq(places.externalId, externalId)));
  return json(found(row));
}

/** Deleting a group and making it again would otherwise be a way around its rules. */
async function requireTrustToDropRules(tx: Database, context: RequestContext, place: PlaceRow): Promise<void> {
  const ruled = sql`places.id in (select group_id from ${tokenRules} union select group_id from ${tokenExclusions})`;
  if (Number(await tx.$count(places, and(atOrBelow([place.id]), ruled))) > 0)
    requireTrust(context, "delete a group that has rules, or has shut a token out");
}

export const syncPlaceRoutes = (type: PlaceType): Route[] => [
  route({
    ...reading,
    path: `/directory/${type}s`,
    summary: `List the ${type}s that have an external id`,
    params: paging,
    returns: z.array(linkedPlace),
    handle: async ({ db, params }) => {
      const where = and(eq(places.type, type), isNotNull(places.externalId));
      return (await paginate(params, select(db, where), db.$count(places, where))).map(json);
    },
  }),
  route({
    ...reading,
    path: `/directory/${type}s/:external_id`,
    summary: `Show a ${type} by its external id`,
    params: byExternalId,
    returns: linkedPlace,
    handle: ({ db, params }) => show(db, type, params.external_id),
  }),
  route({
    ...syncing,
    method: "PUT",
    path: `/directory/${type}s/:external_id`,
    summary: `Create, change or move a ${type} by its external id`,
    params: placeParams[type],
    returns: changeSchema.extend(linkedPlace.shape),
    example: type === "group" ? { path: "tools" } : { path: "tools", parent: "1" },
    handle: (context) =>
      underLock(context.db, context.params.dry_run, async (tx) => ({
        change: await putPlace(tx, context, type, context.params),
        ...(await show(tx, type, context.params.external_id)),
      })),
  }),
  route({
    ...syncing,
    method: "DELETE",
    path: `/directory/${type}s/:external_id`,
    summary: `Delete a ${type} by its external id, with all that is in it`,
    params: changing,
    returns: changeSchema,
    example: { dry_run: false },
    handle: (context) =>
      underLock(context.db, context.params.dry_run, async (tx) => {
        const place = await findPlaceByExternalId(tx, null, type, context.params.external_id);
        if (!place) return { change: "none" as const };
        await requireTrustToDropRules(tx, context, place);
        await deletePlace(tx, place, context.actor);
        return { change: "deleted" as const };
      }),
  }),
];
