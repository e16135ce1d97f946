import { and, eq } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { accounts } from "@/lib/db/schema/sign-in";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { lockDirectory } from "./lock";
import type { Identity } from "./oidc-client";
import { dropPasswordLink } from "./passwords";
import { findUserById, findUserByLogin, NO_EMAIL } from "./users";

export type SsoRefusal = "unverified" | "no_account";

const maySignIn = (user: User | null): user is User => user !== null && !user.blocked && user.botPlaceId === null;

/** The existing person whom an identity signs in. The address finds them once; after that only the subject counts. */
export function userOfIdentity(
  db: Database,
  { issuer, subject, verifiedEmail }: Identity,
  actor: Actor,
): Promise<User | SsoRefusal> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const atIssuer = eq(accounts.providerId, issuer);
    const [bound] = await tx
      .select()
      .from(accounts)
      .where(and(atIssuer, eq(accounts.accountId, subject)));
    if (bound) {
      const user = await findUserById(tx, bound.userId);
      return maySignIn(user) ? user : "no_account";
    }

    if (verifiedEmail === null) return "unverified";
    // Checked before its case is folded: the Kelvin sign becomes a plain k, and a bare word would match a username.
    const user = z.email().safeParse(verifiedEmail).success ? await findUserByLogin(tx, verifiedEmail) : null;
    if (!maySignIn(user) || user.email.endsWith(NO_EMAIL)) return "no_account";
    // An address can pass to someone else at the provider. The account does not pass with it.
    if (Number(await tx.$count(accounts, and(atIssuer, eq(accounts.userId, user.id)))) > 0) return "no_account";

    await tx.insert(accounts).values({ userId: user.id, providerId: issuer, accountId: subject });
    await dropPasswordLink(tx, user.id);
    await recordAudit(tx, { ...actor, userId: user.id }, [
      { action: "user.sso_bound", targetType: "user", targetId: user.id, after: { issuer, subject } },
    ]);
    return user;
  });
}
