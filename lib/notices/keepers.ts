import { and, eq, inArray, isNull, max, not } from "drizzle-orm";
import { memberships, users } from "@/lib/db/schema/directory";
import { findPlace } from "@/lib/directory/places";
import { found } from "@/lib/errors/app-error";
import type { Token } from "@/lib/tokens/token";
import type { PostOffice } from "./post";

/** The people who look after a token: its owner, or the members who manage its group's or project's tokens. */
export async function keepersOf({ db, catalog }: PostOffice, { userId, bot }: Token): Promise<number[]> {
  if (!bot) return [userId];
  const { id, type, ancestorIds, ownerUserId } = found(await findPlace(db, null, bot.placeType, bot.placeId));
  const members = await db
    .select({ id: users.id, level: max(memberships.accessLevel) })
    .from(memberships)
    .innerJoin(users, eq(users.id, memberships.userId))
    .where(and(inArray(memberships.placeId, [...ancestorIds, id]), isNull(users.botPlaceId), not(users.blocked)))
    .groupBy(users.id);
  const managers = members.filter(({ level }) =>
    catalog.roles.get(level ?? 0)?.permissions[type].has("read_resource_access_token"),
  );
  return [...new Set([...managers.map((manager) => manager.id), ...(ownerUserId === null ? [] : [ownerUserId])])];
}
