import { and, asc, eq, isNull } from "drizzle-orm";
import { z } from "zod";
import { underLock } from "@/lib/api/directory/locked-change";
import { effectsOf } from "@/lib/api/directory/token-effects";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { paginate } from "@/lib/db/page";
import { memberships, users } from "@/lib/db/schema/directory";
import { addMember, removeMember, updateMember } from "@/lib/directory/change-member";
import { externalIdSchema } from "@/lib/directory/directory-file";
import { findPlaceByExternalId, findUserByExternalId } from "@/lib/directory/external-ids";
import { accessLevelNamed } from "@/lib/directory/import-members";
import { findMember } from "@/lib/directory/members";
import { found } from "@/lib/errors/app-error";
import { badField } from "@/lib/errors/refusals";
import type { PlaceType } from "@/lib/policy/types";
import {
  byExternalId,
  type Change,
  changeSchema,
  changing,
  reading,
  requireTrustForGains,
  syncing,
  unknownId,
} from "./shared";

const oneMember = changing.extend({ user: externalIdSchema.describe("The user's external id.") });
const role = z.union([z.string().trim().max(255), z.int()]).describe("A role's name or access level.");

const linkedMember = z.object({
  user: z.string().nullable().describe("Their external id. Null for someone who was added here."),
  username: z.string(),
  role: z.string().nullable(),
  access_level: z.int(),
});

function levelOf(catalog: Catalog, given: string | number): number {
  const level = accessLevelNamed(catalog, String(given));
  if (level) return level;
  throw badField("role", `is not one of ${[...catalog.roles.values()].map(({ name }) => name).join(", ")}`);
}

async function setRole(
  tx: Database,
  context: RequestContext & { readonly params: z.output<typeof oneMember> },
  type: PlaceType,
  to: number | null,
): Promise<Change> {
  const { catalog, user, actor, params } = context;
  const place = await findPlaceByExternalId(tx, null, type, params.external_id);
  const person = await findUserByExternalId(tx, params.user);
  if (to === null && !(place && person)) return "none";
  if (!place) throw unknownId("external_id", params.external_id, type);
  if (!person) throw unknownId("user", params.user, "user");
  const from = (await findMember(tx, place, "direct", person.id))?.accessLevel ?? null;
  if (from === to) return "none";

  const editor = { db: tx, catalog, user, place, actor };
  const effects = await effectsOf(tx, context, { placeId: place.id, owners: eq(users.id, person.id) }, () =>
    to === null ? removeMember(editor, person.id) : (from === null ? addMember : updateMember)(editor, person.id, to),
  );
  requireTrustForGains(context, effects);
  if (to === null) return "deleted";
  return from === null ? "created" : "updated";
}

export const syncMemberRoutes = (type: PlaceType): Route[] => [
  route({
    ...reading,
    path: `/directory/${type}s/:external_id/members`,
    summary: `List a ${type}'s direct members, with their external ids`,
    params: paging.extend(byExternalId.shape),
    returns: z.array(linkedMember),
    handle: async ({ db, catalog, params }) => {
      const place = found(await findPlaceByExternalId(db, null, type, params.external_id));
      const people = db
        .select({ user: users.externalId, username: users.username, access_level: memberships.accessLevel })
        .from(memberships)
        .innerJoin(users, eq(users.id, memberships.userId))
        .where(and(eq(memberships.placeId, place.id), isNull(users.botPlaceId)))
        .as("people");
      const page = await paginate(params, db.select().from(people).orderBy(asc(people.username)), db.$count(people));
      return page.map((member) => ({ ...member, role: catalog.roles.get(member.access_level)?.name ?? null }));
    },
  }),
  route({
    ...syncing,
    method: "PUT",
    path: `/directory/${type}s/:external_id/members/:user`,
    summary: `Set someone's role in a ${type}, by external ids`,
    params: oneMember.extend({ role }),
    returns: changeSchema,
    example: { role: 30 },
    handle: (context) =>
      underLock(context.db, context.params.dry_run, async (tx) => ({
        change: await setRole(tx, context, type, levelOf(context.catalog, context.params.role)),
      })),
  }),
  route({
    ...syncing,
    method: "DELETE",
    path: `/directory/${type}s/:external_id/members/:user`,
    summary: `Remove a ${type}'s member, by external ids`,
    params: oneMember,
    returns: changeSchema,
    example: { dry_run: false },
    handle: (context) =>
      underLock(context.db, context.params.dry_run, async (tx) => ({ change: await setRole(tx, context, type, null) })),
  }),
];
