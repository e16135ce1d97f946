import { and, eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { users } from "@/lib/db/schema/directory";
import { accounts } from "@/lib/db/schema/sign-in";
import { PASSWORD_PROVIDER } from "./passwords";

/**
 * Ask once the session is stored. A block or a new password writes one of these rows before it ends sessions, so it
 * is either seen here or finds the session. Row locks, so that an import of other people holds up no sign-in.
 */
export async function stillSignsIn(db: Database, userId: number, passwordHash?: string): Promise<boolean> {
  const [user] = await db.select({ blocked: users.blocked }).from(users).where(eq(users.id, userId)).for("share");
  if (!user || user.blocked) return false;
  if (passwordHash === undefined) return true;
  const [account] = await db
    .select({ hash: accounts.password })
    .from(accounts)
    .where(and(eq(accounts.providerId, PASSWORD_PROVIDER), eq(accounts.accountId, String(userId))))
    .for("share");
  return account?.hash === passwordHash;
}
