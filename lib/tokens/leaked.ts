import { eq } from "drizzle-orm";
import { countCall, sweepWindows } from "@/lib/db/count-call";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { AppError } from "@/lib/errors/app-error";
import type { Actor } from "@/lib/governance/audit";
import { revokeToken } from "./revoke";
import { digestOf, isWellFormed } from "./secret";
import { type Token, tokenColumns } from "./token";

const REPORTS = { most: 20, windowMs: 10 * 60 * 1000 };

export const LEAK_OUTCOMES = ["revoked", "already_ended", "unknown"] as const;
export type LeakOutcome = (typeof LEAK_OUTCOMES)[number];

export async function findBySecret(db: Database, secret: string): Promise<Token | null> {
  const [token] = await db
    .select(tokenColumns)
    .from(tokens)
    .where(eq(tokens.digest, digestOf(secret)));
  return token ?? null;
}

/** Holding the secret is all the right that this needs. It tells nothing of the token or its owner. */
export async function revokeLeaked(db: Database, secret: string, actor: Actor): Promise<LeakOutcome> {
  await sweepWindows(db, actor.now);
  const retryAfterSeconds = await countCall(db, { ...REPORTS, key: `leak ${actor.address}` }, actor.now);
  if (retryAfterSeconds !== null) {
    throw new AppError(
      "rate_limited",
      `Too many reports from this address. Try again in ${retryAfterSeconds} seconds.`,
      { retryAfterSeconds },
    );
  }
  if (!isWellFormed(secret))
    throw new AppError(
      "bad_parameter",
      "token is not a whole secret of this server's kind; check that none of it is cut off",
      { field: "token" },
    );
  const token = await findBySecret(db, secret);
  if (!token) return "unknown";
  return (await revokeToken(db, token.id, actor, "leaked")) ? "revoked" : "already_ended";
}
