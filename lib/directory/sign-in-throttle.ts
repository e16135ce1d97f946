import { createHash } from "node:crypto";
import { eq, inArray, like, sql } from "drizzle-orm";
import { countCall, sweepWindows } from "@/lib/db/count-call";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { rateWindows } from "@/lib/db/schema/rate-windows";
import { AppError } from "@/lib/errors/app-error";

const WINDOW_MS = 15 * 60 * 1000;

export interface Attempt {
  /** The name as typed, in lower case. One count for a username and an address would show that they belong together. */
  readonly account: string;
  readonly address: string | null;
}

// Hashed, because people type their password into the name field.
const keyOf = (...parts: (string | null)[]): string => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

/** Tightest first, so that one address cannot use up an account's allowance and lock its owner out. */
function limitsFor({ account, address }: Attempt): { key: string; most: number }[] {
  return [
    { key: `${keyOf("account", account)} ${keyOf("address", address)}`, most: 5 },
    { key: keyOf("address", address), most: 50 },
    { key: keyOf("account", account), most: 50 },
  ];
}

/** Counts before the password is checked, so that guesses sent at once cannot all slip under the limit. */
export async function countAttempt(db: Database, attempt: Attempt, now: Date): Promise<void> {
  await sweepWindows(db, now);
  for (const limit of limitsFor(attempt)) {
    const retryAfterSeconds = await countCall(db, { ...limit, windowMs: WINDOW_MS }, now);
    if (retryAfterSeconds === null) continue;
    const minutes = Math.ceil(retryAfterSeconds / 60);
    throw new AppError(
      "rate_limited",
      `Too many failed sign-ins. Try again in ${minutes} minute${minutes === 1 ? "" : "s"}.`,
      { retryAfterSeconds },
    );
  }
}

/** Takes a successful attempt back. The wider counts keep their failures, so one valid account cannot reset them. */
export async function forgiveAttempt(db: Database, attempt: Attempt): Promise<void> {
  const [pair = "", ...wider] = limitsFor(attempt).map(({ key }) => key);
  await db.delete(rateWindows).where(eq(rateWindows.key, pair));
  await db
    .update(rateWindows)
    .set({ count: sql`${rateWindows.count} - 1` })
    .where(inArray(rateWindows.key, wider));
}

/** Forgets every failure for a user, under either name and from any address. */
export async function clearAttempts(db: Database, { username, email }: User): Promise<void> {
  for (const account of [username.toLowerCase(), email])
    await db.delete(rateWindows).where(like(rateWindows.key, `${keyOf("account", account)}%`));
}
