import { eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { memberships, places, type User, users } from "@/lib/db/schema/directory";
import { accounts } from "@/lib/db/schema/sign-in";
import { tokens } from "@/lib/db/schema/tokens";
import { takingLastOwner } from "@/lib/directory/last-owner";
import { updateUser } from "@/lib/directory/manage-users";
import { changeMemberships } from "@/lib/directory/memberships";
import { isFreeUsername, renameUser } from "@/lib/directory/rename-user";
import { placeholderEmail } from "@/lib/directory/save-users";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { revokeMany } from "./revoke";

async function nameWhenGone(tx: Database, { id, username }: User): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const name = `${username.slice(0, 70)}.deleted-${id}${attempt > 1 ? `-${attempt}` : ""}`;
    if (await isFreeUsername(tx, name, id)) return name;
  }
}

/**
 * Ends all of a person's access, and frees their username, address and external id for someone new. The row stays,
 * blocked, for the audit log to name. Call it under the directory's lock.
 */
export async function deleteUser(tx: Database, user: User, actor: Actor): Promise<void> {
  const { id, username, email, externalId } = user;
  await updateUser(tx, id, { blocked: true, admin: false }, actor);
  const owned = await tx.select({ id: tokens.id }).from(tokens).where(eq(tokens.userId, id));
  await revokeMany(
    tx,
    owned.map((token) => token.id),
    "Its owner was deleted",
    actor,
  );

  const held = await tx
    .select({ place: places, from: memberships.accessLevel })
    .from(memberships)
    .innerJoin(places, eq(places.id, memberships.placeId))
    .where(eq(memberships.userId, id));
  const leaving = held.map((membership) => ({ ...membership, userId: id, to: null }));
  // A departure must not be refused. As with a block, a last owner stays listed, and can do nothing.
  const kept = new Set(await takingLastOwner(tx, leaving));
  const left = await changeMemberships(
    tx,
    leaving.filter((change) => !kept.has(change)),
  );

  const name = await nameWhenGone(tx, user);
  await renameUser(tx, user, name, actor);
  await tx
    .update(users)
    .set({ email: placeholderEmail(name), externalId: null })
    .where(eq(users.id, id));
  await tx.delete(accounts).where(eq(accounts.userId, id));
  await recordAudit(tx, actor, [
    ...left,
    { action: "user.deleted", targetType: "user", targetId: id, before: { username, email, externalId } },
  ]);
}
