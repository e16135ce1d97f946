import { hashPassword, verifyPassword } from "better-auth/crypto";
import { and, eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { accounts, passwordLinks, sessions } from "@/lib/db/schema/sign-in";

/** better-auth's name for a password. Every other `providerId` is an OIDC issuer. */
export const PASSWORD_PROVIDER = "credential";

export async function endSessions(tx: Database, userId: number): Promise<void> {
  await tx.delete(sessions).where(eq(sessions.userId, userId));
}

export async function dropPasswordLink(tx: Database, userId: number): Promise<void> {
  await tx.delete(passwordLinks).where(eq(passwordLinks.userId, userId));
}

export async function dropLinksIssuedBy(tx: Database, userId: number): Promise<void> {
  await tx.delete(passwordLinks).where(eq(passwordLinks.issuedBy, userId));
}

export async function passwordHashOf(db: Database, userId: number): Promise<string | null> {
  const [account] = await db
    .select({ hash: accounts.password })
    .from(accounts)
    .where(and(eq(accounts.providerId, PASSWORD_PROVIDER), eq(accounts.accountId, String(userId))));
  return account?.hash ?? null;
}

/** Signs the user out everywhere, and spends their link. */
export async function storePasswordHash(tx: Database, userId: number, hash: string): Promise<void> {
  await tx
    .insert(accounts)
    .values({ providerId: PASSWORD_PROVIDER, accountId: String(userId), userId, password: hash })
    .onConflictDoUpdate({ target: [accounts.providerId, accounts.accountId], set: { password: hash } });
  await endSessions(tx, userId);
  await dropPasswordLink(tx, userId);
}

/** Returns whether it differs from the one before. If not, nothing changes. */
export async function setPassword(tx: Database, userId: number, password: string): Promise<boolean> {
  const hash = await passwordHashOf(tx, userId);
  if (hash && (await verifyPassword({ hash, password }))) return false;
  await storePasswordHash(tx, userId, await hashPassword(password));
  return true;
}
