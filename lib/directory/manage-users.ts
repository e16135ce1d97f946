import { type Database, onlyRow } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { found } from "@/lib/errors/app-error";
import { taken, wrongState } from "@/lib/errors/refusals";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { lockDirectory } from "./lock";
import { findPlaces } from "./places";
import { insertUsers, type NewUser, saveUser, type UserChanges } from "./save-users";
import { findUserById, findUserByLogin, hasAdmin } from "./users";

/** A bot is managed through its token, so here it does not exist. */
export async function findPerson(db: Database, id: number): Promise<User> {
  const user = await findUserById(db, id);
  return found(user?.botPlaceId === null ? user : null);
}

export function createUser(db: Database, entry: NewUser, actor: Actor): Promise<User> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const { username, email } = entry;
    if ((await findUserByLogin(tx, username)) || (await findPlaces(tx, null, [username])).length > 0)
      throw taken("username");
    if (email && (await findUserByLogin(tx, email))) throw taken("email");
    const { created, events } = await insertUsers(tx, [entry]);
    await recordAudit(tx, actor, events);
    return onlyRow(created);
  });
}

export function updateUser(db: Database, id: number, changes: UserChanges, actor: Actor): Promise<User> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const stored = await findPerson(tx, id);
    const holder = changes.email && (await findUserByLogin(tx, changes.email));
    if (holder && holder.id !== id) throw taken("email");
    const { user, events } = await saveUser(tx, stored, changes);
    if (stored.admin && !stored.blocked && !(await hasAdmin(tx)))
      throw wrongState("No active admin would be left; make another user an admin first");
    await recordAudit(tx, actor, events);
    return user;
  });
}
