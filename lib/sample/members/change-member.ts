import { and, eq, gte, isNull, ne, not } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { memberships, type PlaceRow, users } from "@/lib/db/schema/directory";
import { lockDirectory } from "@/lib/directory/lock";
import { changeMemberships } from "@/lib/directory/memberships";
import { findUserById } from "@/lib/directory/users";
import { AppError, found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { OWNER_LEVEL, type Person } from "@/lib/policy/types";
import { badField, roleTooLow, wrongState } from "@/lib/sample/refusals";
import { findMember, type Member } from "./members";

/** Who changes the members of what. */
export interface MemberEditor {
  readonly db: Database;
  readonly catalog: Catalog;
  readonly user: Person;
  readonly place: PlaceRow;
  readonly actor: Actor;
}

async function assertOutranksOrEquals(
  tx: Database,
  { user, place }: MemberEditor,
  userId: number,
  to: number | null,
): Promise<void> {
  if (user.admin) return;
  // Read under the lock: the role that the request was authorized with may have been taken away since.
  const own = (await findMember(tx, place, "all", user.id))?.accessLevel ?? 0;
  const theirs = (await findMember(tx, place, "all", userId))?.accessLevel ?? 0;
  if (to !== null && to > own) throw roleTooLow("You cannot grant a role above your own", "access_level");
  if (theirs > own) throw roleTooLow("You cannot change a member whose role is above your own");
}

async function assertAnOwnerStays(tx: Database, place: PlaceRow, leavingId: number): Promise<void> {
  if (place.ownerUserId === leavingId) throw wrongState("A personal project keeps its owner");
  if (place.type !== "group" || place.parentId !== null) return;
  const [other] = await tx
    .select({ id: users.id })
    .from(memberships)
    .innerJoin(users, eq(users.id, memberships.userId))
    .where(
      and(
        eq(memberships.placeId, place.id),
        gte(memberships.accessLevel, OWNER_LEVEL),
        ne(users.id, leavingId),
        not(users.blocked),
        isNull(users.botPlaceId),
      ),
    )
    .limit(1);
  if (!other) throw wrongState("A top-level group keeps its last owner; add another owner first");
}

function change(editor: MemberEditor, userId: number, isNew: boolean, to: number | null): Promise<Member | null> {
  const { db, catalog, place, actor } = editor;
  if (to !== null && !catalog.roles.has(to))
    throw badField("access_level", `does not have a valid value; use one of ${[...catalog.roles.keys()].join(", ")}`);
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const member = await findMember(tx, place, "direct", userId);
    if (isNew && member) throw new AppError("conflict", "Member already exists", { field: "user_id" });
    const from = isNew ? null : found(member).accessLevel;
    if (to !== null && (await findUserById(tx, userId))?.botPlaceId)
      throw badField("user_id", "is a bot, whose place and role are set by its token");
    await assertOutranksOrEquals(tx, editor, userId, to);
    if ((from ?? 0) >= OWNER_LEVEL && (to ?? 0) < OWNER_LEVEL) await assertAnOwnerStays(tx, place, userId);
    await recordAudit(tx, actor, await changeMemberships(tx, [{ place, userId, from, to }]));
    return findMember(tx, place, "direct", userId);
  });
}

export async function addMember(editor: MemberEditor, userId: number, accessLevel: number): Promise<Member> {
  return found(await change(editor, userId, true, accessLevel));
}

export async function updateMember(editor: MemberEditor, userId: number, accessLevel: number): Promise<Member> {
  return found(await change(editor, userId, false, accessLevel));
}

export async function removeMember(editor: MemberEditor, userId: number): Promise<void> {
  await change(editor, userId, false, null);
}
