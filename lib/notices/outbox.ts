import { eq, lte, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type Notice, notices } from "@/lib/db/schema/notices";
import { findUserById, NO_EMAIL } from "@/lib/directory/users";

/** After each failed attempt. The first is far longer than an attempt can take, so no other node starts a second. */
const RETRY_MINUTES = [2, 5, 15, 60, 120, 360, 720, 1440];

/** `refused`: the server will never take this mail. A throw means that it may later. */
export type Send = (to: string, notice: Notice) => Promise<"sent" | "refused">;

/** Takes one due mail, by moving its next attempt ahead. If this node dies, that attempt takes over. */
async function claim(db: Database, now: Date): Promise<Notice | undefined> {
  const due = db
    .select({ id: notices.id })
    .from(notices)
    .where(lte(notices.mailDueAt, now))
    .orderBy(notices.mailDueAt, notices.id)
    .limit(1)
    .for("update", { skipLocked: true });
  const wait = sql`make_interval(mins => (${`{${RETRY_MINUTES}}`}::integer[])[${notices.mailAttempts} + 1])`;
  const [notice] = await db
    .update(notices)
    // Past the last wait this is null, which gives the mail up.
    .set({
      mailAttempts: sql`${notices.mailAttempts} + 1`,
      mailDueAt: sql`${now.toISOString()}::timestamptz + ${wait}`,
    })
    .where(eq(notices.id, sql`(${due})`))
    .returning();
  return notice;
}

/** Sends the next mail that is due, and says whether there was one. A failure is thrown, and the mail is tried again later. */
export async function sendNext(db: Database, send: Send, now: Date): Promise<boolean> {
  const notice = await claim(db, now);
  if (!notice) return false;
  const user = await findUserById(db, notice.userId);
  const outcome = !user || user.blocked || user.email.endsWith(NO_EMAIL) ? "refused" : await send(user.email, notice);
  await db
    .update(notices)
    .set({ mailDueAt: null, mailedAt: outcome === "sent" ? now : null })
    .where(eq(notices.id, notice.id));
  return true;
}
