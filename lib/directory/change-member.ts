import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { AppError, found } from "@/lib/errors/app-error";
import { badField, roleTooLow, wrongState } from "@/lib/errors/refusals";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { OWNER_LEVEL, type Person } from "@/lib/policy/types";
import { takingLastOwner } from "./last-owner";
import { lockDirectory } from "./lock";
import { findMember, type Member } from "./members";
import { changeMemberships } from "./memberships";
import { findPlace } from "./places";
import { findUserByUsername } from "./profiles";
import { findUserById } from "./users";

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

function change(editor: MemberEditor, userId: number, isNew: boolean, to: number | null): Promise<Member | null> {
  const { db, catalog, actor } = editor;
  if (to !== null && !catalog.roles.has(to))
    throw badField("access_level", `does not have a valid value; use one of ${[...catalog.roles.keys()].join(", ")}`);
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    // It may have been moved since the request was authorized.
    const place = found(await findPlace(tx, null, editor.place.type, editor.place.id));
    const member = await findMember(tx, place, "direct", userId);
    if (isNew && member) throw new AppError("conflict", "Member already exists", { field: "user_id" });
    const from = isNew ? null : found(member).accessLevel;
    if (to !== null && (await findUserById(tx, userId))?.botPlaceId)
      throw badField("user_id", "is a bot, whose place and role are set by its token");
    await assertOutranksOrEquals(tx, { ...editor, place }, userId, to);
    if (place.ownerUserId === userId && (to ?? 0) < OWNER_LEVEL) throw wrongState("A personal project keeps its owner");
    const changes = [{ place, userId, from, to }];
    await recordAudit(tx, actor, await changeMemberships(tx, changes));
    if ((await takingLastOwner(tx, changes)).length > 0)
      throw wrongState("A top-level group keeps its last owner; add another owner first");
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

/** The user whom a request to add a member names. */
export async function idOfNamed(
  db: Database,
  { user_id, username }: { readonly user_id?: number; readonly username?: string },
): Promise<number> {
  if ((user_id === undefined) === (username === undefined))
    throw badField("user_id", "or username must be provided, and not both");
  const user = username === undefined ? await findUserById(db, user_id) : await findUserByUsername(db, username);
  if (!user) throw new AppError("not_found", "404 User Not Found", { field: username ? "username" : "user_id" });
  return user.id;
}
