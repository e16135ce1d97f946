import { hashPassword, verifyPassword } from "better-auth/crypto";
import { and, eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { accounts, sessions } from "@/lib/db/schema/sign-in";

export async function endSessions(tx: Database, userId: number): Promise<void> {
  await tx.delete(sessions).where(eq(sessions.userId, userId));
}

/** Returns whether it differs from the one before. If so, the user is signed out everywhere. */
export async function setPassword(tx: Database, userId: number, password: string): Promise<boolean> {
  const identity = { providerId: "credential", accountId: String(userId) };
  const [account] = await tx
    .select({ hash: accounts.password })
    .from(accounts)
    .where(and(eq(accounts.providerId, identity.providerId), eq(accounts.accountId, identity.accountId)));
  if (account?.hash && (await verifyPassword({ hash: account.hash, password }))) return false;

  const hash = await hashPassword(password);
  await tx
    .insert(accounts)
    .values({ ...identity, userId, password: hash })
    .onConflictDoUpdate({ target: [accounts.providerId, accounts.accountId], set: { password: hash } });
  await endSessions(tx, userId);
  return true;
}
