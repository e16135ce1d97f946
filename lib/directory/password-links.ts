import { createHash, randomBytes } from "node:crypto";
import { hashPassword } from "better-auth/crypto";
import { and, eq, gt } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { passwordLinks } from "@/lib/db/schema/sign-in";
import { AppError } from "@/lib/errors/app-error";
import { wrongState } from "@/lib/errors/refusals";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { accountOf } from "./list-people";
import { lockDirectory } from "./lock";
import { findPerson } from "./manage-users";
import { storePasswordHash } from "./passwords";
import { clearAttempts } from "./sign-in-throttle";
import { findUserById } from "./users";

const DAY_MS = 24 * 60 * 60 * 1000;
const INVITATION_DAYS = 7;

const digestOf = (code: string): string => createHash("sha256").update(code).digest("hex");

export interface PasswordLink {
  /** Below the server's address. Whoever opens it gets the account, so it is shown once and never stored. */
  readonly path: string;
  readonly expiresAt: Date;
}

/** An invitation, or a shorter-lived reset for an account that is in use. It replaces the user's earlier link. */
export function issuePasswordLink(db: Database, userId: number, actor: Actor): Promise<PasswordLink> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    if ((await findPerson(tx, userId)).blocked) throw wrongState("A blocked user cannot sign in; unblock them first");
    const { hasPassword, ssoBound } = await accountOf(tx, userId);
    const code = randomBytes(32).toString("hex");
    const expiresAt = new Date(actor.now.getTime() + (hasPassword || ssoBound ? 1 : INVITATION_DAYS) * DAY_MS);
    const link = { digest: digestOf(code), expiresAt, issuedBy: actor.userId };
    await tx
      .insert(passwordLinks)
      .values({ ...link, userId })
      .onConflictDoUpdate({ target: passwordLinks.userId, set: link });
    await recordAudit(tx, actor, [
      { action: "user.password_link_issued", targetType: "user", targetId: userId, after: { expiresAt } },
    ]);
    return { path: `/invitation?code=${code}`, expiresAt };
  });
}

/** Whose account a link opens; null when it is wrong, spent or expired. */
export async function holderOfLink(db: Database, code: string, now: Date): Promise<User | null> {
  const [link] = await db
    .select()
    .from(passwordLinks)
    .where(and(eq(passwordLinks.digest, digestOf(code)), gt(passwordLinks.expiresAt, now)));
  if (!link) return null;
  // Its maker has seen it, so it must not outlast their right to make one.
  const maker = await findUserById(db, link.issuedBy);
  if (link.issuedBy !== null && (!maker?.admin || maker.blocked)) return null;
  const user = await findUserById(db, link.userId);
  return user && !user.blocked ? user : null;
}

export async function redeemPasswordLink(
  db: Database,
  code: string,
  password: string,
  actor: Actor,
): Promise<{ user: User; hash: string }> {
  const dead = new AppError("forbidden", "This link is wrong, used or expired. Ask an admin for a new one.");
  // Before the slow hash, so that a stranger cannot make the server do that work.
  if (!(await holderOfLink(db, code, actor.now))) throw dead;
  const hash = await hashPassword(password);
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const user = await holderOfLink(tx, code, actor.now);
    if (!user) throw dead;
    await storePasswordHash(tx, user.id, hash);
    await clearAttempts(tx, user);
    await recordAudit(tx, { ...actor, userId: user.id }, [
      { action: "user.password_set", targetType: "user", targetId: user.id },
    ]);
    return { user, hash };
  });
}
