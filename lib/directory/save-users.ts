import { and, eq, ne } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import { accounts } from "@/lib/db/schema/sign-in";
import type { AuditEvent } from "@/lib/governance/audit";
import { changesTo } from "./import-run";
import { dropLinksIssuedBy, dropPasswordLink, endSessions, PASSWORD_PROVIDER } from "./passwords";
import { NO_EMAIL } from "./users";

// Each of these returns the audit events to record in the same transaction.

export type UserChanges = Partial<Pick<User, "name" | "email" | "admin" | "blocked" | "externalId">>;
export type NewUser = UserChanges & { readonly username: string };

export const placeholderEmail = (username: string): string =>
  Buffer.from(username.toLowerCase()).toString("hex") + NO_EMAIL;

export async function insertUsers(
  tx: Database,
  entries: readonly NewUser[],
): Promise<{ created: User[]; events: AuditEvent[] }> {
  const rows = entries.map(
    ({ username, name = username, email = placeholderEmail(username), admin, blocked, externalId }) => ({
      externalId,
      username,
      name,
      email,
      admin,
      blocked,
    }),
  );
  const created = await tx.insert(users).values(rows).returning();
  const events = created.map(
    ({ id, username, name, email, admin, blocked, externalId }): AuditEvent => ({
      action: "user.created",
      targetType: "user",
      targetId: id,
      after: { username, name, email, admin, blocked, externalId: externalId ?? undefined },
    }),
  );
  return { created, events };
}

/** Their next single sign-on is matched by email address again. */
export async function unbindSso(tx: Database, userId: number): Promise<AuditEvent[]> {
  const bound = await tx
    .delete(accounts)
    .where(and(eq(accounts.userId, userId), ne(accounts.providerId, PASSWORD_PROVIDER)))
    .returning({ issuer: accounts.providerId, subject: accounts.accountId });
  return bound.map((before) => ({ action: "user.sso_unbound", targetType: "user", targetId: userId, before }));
}

export async function saveUser(
  tx: Database,
  stored: User,
  { name, email, admin, blocked, externalId }: UserChanges,
): Promise<{ user: User; events: AuditEvent[] }> {
  const changes = changesTo(stored, { name, email, admin, blocked, externalId });
  if (!changes) return { user: stored, events: [] };
  const { after } = changes;
  await tx.update(users).set(after).where(eq(users.id, stored.id));
  if (after.blocked) await endSessions(tx, stored.id);
  // A link must not open more than it was made for, nor be left with whoever had the old address.
  if (after.blocked || after.admin || after.email) await dropPasswordLink(tx, stored.id);
  // On the way back too: a link that was being made as they lost the right must not start to work.
  if (after.blocked !== undefined || after.admin !== undefined) await dropLinksIssuedBy(tx, stored.id);
  return {
    user: { ...stored, ...after },
    events: [{ action: "user.updated", targetType: "user", targetId: stored.id, ...changes }],
  };
}
