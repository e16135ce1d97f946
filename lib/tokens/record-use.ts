import { and, eq, isNull, type SQL, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Database } from "@/lib/db/database";
import { type TokenRow, tokens } from "@/lib/db/schema/tokens";
import { isPastRetry } from "./retry";

const PRECISION_MS = 60_000;
const ADDRESSES_KEPT = 5;

/** Writes at most once a minute, or when the address changes, so that a busy token costs no write per call. */
export async function recordUse(db: Database, token: TokenRow, address: string | null, now: Date): Promise<void> {
  // Use during an overlap is kept apart too: it shows who has yet to switch to the new secret.
  const retiring = token.revokedAt !== null;
  const [usedAt, addresses] = retiring
    ? [token.overlapUsedAt, token.overlapIps]
    : [token.lastUsedAt, token.lastUsedIps];
  const recent = usedAt !== null && now.getTime() - usedAt.getTime() < PRECISION_MS;
  if (recent && (address === null || addresses.includes(address))) return;

  const withAddress = (column: PgColumn): SQL | undefined =>
    address === null
      ? undefined
      : sql`(array_prepend(${address}::text, array_remove(${column}, ${address}::text)))[1:${ADDRESSES_KEPT}::integer]`;
  await db
    .update(tokens)
    .set({
      lastUsedAt: now,
      lastUsedIps: withAddress(tokens.lastUsedIps),
      ...(retiring && { overlapUsedAt: now, overlapIps: withAddress(tokens.overlapIps) }),
      ...(isPastRetry(token, now) && { retrySalt: null }),
    })
    .where(eq(tokens.id, token.id));
  // A token whose old secret is busy must not be listed as unused.
  if (retiring)
    await db
      .update(tokens)
      .set({ lastUsedAt: now, lastUsedIps: withAddress(tokens.lastUsedIps) })
      .where(and(eq(tokens.lineageId, token.lineageId), isNull(tokens.successorId)));
}
