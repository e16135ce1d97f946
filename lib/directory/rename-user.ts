import { eq, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { places, type User, users } from "@/lib/db/schema/directory";
import { taken } from "@/lib/errors/refusals";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { findPlaces } from "./places";
import { placeholderEmail } from "./save-users";
import { findUserByLogin, NO_EMAIL } from "./users";

export async function isFreeUsername(tx: Database, username: string, forUserId: number): Promise<boolean> {
  const holder = await findUserByLogin(tx, username);
  return (holder?.id ?? forUserId) === forUserId && (await findPlaces(tx, null, [username])).length === 0;
}

/** Call it under the directory's lock. The paths of their personal projects follow. */
export async function renameUser(tx: Database, user: User, username: string, actor: Actor): Promise<void> {
  if (username === user.username) return;
  if (!(await isFreeUsername(tx, username, user.id))) throw taken("username");
  // A stand-in address is made from the username, and would keep the old one from being used again.
  const email = user.email.endsWith(NO_EMAIL) ? placeholderEmail(username) : user.email;
  await tx.update(users).set({ username, email }).where(eq(users.id, user.id));
  await tx
    .update(places)
    .set({ fullPath: sql`${username} || substr(${places.fullPath}, ${user.username.length + 1}::integer)` })
    .where(eq(places.ownerUserId, user.id));
  const change = { before: { username: user.username }, after: { username } };
  await recordAudit(tx, actor, [{ action: "user.updated", targetType: "user", targetId: user.id, ...change }]);
}
