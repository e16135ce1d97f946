import { createHash } from "node:crypto";
import { eq, inArray, lte, sql } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { signInAttempts } from "@/lib/db/schema/sign-in";
import { AppError } from "@/lib/errors/app-error";

const WINDOW_MS = 15 * 60 * 1000;

export interface Attempt {
  /** The same for a user's name and their email address. */
  readonly account: string;
  readonly address: string | null;
}

// Hashed, because people type their password into the name field.
const keyOf = (...parts: (string | null)[]): string => createHash("sha256").update(JSON.stringify(parts)).digest("hex");

/** Tightest first, so that one address cannot use up an account's allowance and lock its owner out. */
function limitsFor({ account, address }: Attempt): { key: string; most: number }[] {
  return [
    { key: keyOf("pair", account, address), most: 5 },
    { key: keyOf("address", address), most: 50 },
    { key: keyOf("account", account), most: 50 },
  ];
}

/** Counts before the password is checked, so that guesses sent at once cannot all slip under the limit. */
export async function countAttempt(db: Database, attempt: Attempt, now: Date): Promise<void> {
  await db.delete(signInAttempts).where(lte(signInAttempts.resetsAt, now));
  for (const { key, most } of limitsFor(attempt)) {
    const { count, resetsAt } = onlyRow(
      await db
        .insert(signInAttempts)
        .values({ key, count: 1, resetsAt: new Date(now.getTime() + WINDOW_MS) })
        .onConflictDoUpdate({ target: signInAttempts.key, set: { count: sql`${signInAttempts.count} + 1` } })
        .returning(),
    );
    if (count <= most) continue;
    const retryAfterSeconds = Math.ceil((resetsAt.getTime() - now.getTime()) / 1000);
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
  await db.delete(signInAttempts).where(eq(signInAttempts.key, pair));
  await db
    .update(signInAttempts)
    .set({ count: sql`${signInAttempts.count} - 1` })
    .where(inArray(signInAttempts.key, wider));
}
