import { createHmac } from "node:crypto";
import { and, isNotNull, lte } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type TokenRow, tokens } from "@/lib/db/schema/tokens";
import { digestOf, generateSecret } from "./secret";

// A rotation that may be retried derives its secret from a random salt, the caller's own secret and its Idempotency-Key.
// Only the salt is stored. So a retry gets the very same secret, in whichever order the attempts arrive.

export const RETRY_MS = 10 * 60 * 1000;

export interface RetryProof {
  readonly secret: string;
  readonly idempotencyKey: string;
}

export const derivedSecret = (prefix: string, salt: string, { secret, idempotencyKey }: RetryProof): string =>
  generateSecret(
    prefix,
    createHmac("sha256", salt)
      .update(JSON.stringify([secret, idempotencyKey]))
      .digest(),
  );

const isPastRetry = ({ createdAt }: TokenRow, now: Date): boolean => now.getTime() - createdAt.getTime() >= RETRY_MS;

/** The successor's secret, if this proof is the one that made it, and not long ago. */
export function secretOnRetry(
  prefix: string,
  successor: TokenRow,
  proof: RetryProof | undefined,
  now: Date,
): string | null {
  if (!proof || !successor.retrySalt || successor.revokedAt || isPastRetry(successor, now)) return null;
  const secret = derivedSecret(prefix, successor.retrySalt, proof);
  return digestOf(secret) === successor.digest ? secret : null;
}

export async function forgetOldSalts(db: Database, now: Date): Promise<void> {
  await db
    .update(tokens)
    .set({ retrySalt: null })
    .where(and(isNotNull(tokens.retrySalt), lte(tokens.createdAt, new Date(now.getTime() - RETRY_MS))));
}
