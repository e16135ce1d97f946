import { eq, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { credentialDenial } from "@/lib/policy/decide";
import type { Caller } from "@/lib/policy/types";
import { digestOf, isWellFormed } from "./secret";
import { factsOf, type Token, tokenColumns } from "./token";

const USE_PRECISION_MS = 60_000;
const ADDRESSES_KEPT = 5;

/** Writes at most once a minute, or when the address changes, so that a busy token costs no write per call. */
async function recordUse(db: Database, token: Token, address: string | null, now: Date): Promise<void> {
  const recent = token.lastUsedAt !== null && now.getTime() - token.lastUsedAt.getTime() < USE_PRECISION_MS;
  if (recent && (address === null || token.lastUsedIps.includes(address))) return;
  const withAddress = sql`(array_prepend(${address}::text, array_remove(${tokens.lastUsedIps}, ${address}::text)))[1:${ADDRESSES_KEPT}::integer]`;
  await db
    .update(tokens)
    .set({ lastUsedAt: now, lastUsedIps: address === null ? undefined : withAddress })
    .where(eq(tokens.id, token.id));
}

/** Who a secret stands for. Nothing is cached: a revocation holds from the next request, on every node. */
export async function verifySecret(
  db: Database,
  secret: string,
  address: string | null,
  now: Date,
): Promise<Caller<User>> {
  if (!isWellFormed(secret)) return { kind: "bad_secret", reason: "malformed_token" };
  const [row] = await db
    .select({ token: tokenColumns, user: users })
    .from(tokens)
    .innerJoin(users, eq(users.id, tokens.userId))
    .where(eq(tokens.digest, digestOf(secret)));
  if (!row) return { kind: "bad_secret", reason: "unknown_token" };

  const caller: Caller<User> = { kind: "token", user: row.user, token: factsOf(row.token) };
  if (!credentialDenial(caller, now)) await recordUse(db, row.token, address, now);
  return caller;
}
