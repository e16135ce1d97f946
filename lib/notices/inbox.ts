import { and, desc, eq, isNull, lte } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { type Notice, notices } from "@/lib/db/schema/notices";

export function listNotices(db: Database, userId: number, page: PageRequest): Promise<Page<Notice>> {
  const mine = eq(notices.userId, userId);
  return paginate(page, db.select().from(notices).where(mine).orderBy(desc(notices.id)), db.$count(notices, mine));
}

export const countUnread = async (db: Database, userId: number): Promise<number> =>
  Number(await db.$count(notices, and(eq(notices.userId, userId), isNull(notices.readAt))));

/** Only up to the newest that the person has seen, so that one which has just arrived stays unread. */
export async function markRead(db: Database, userId: number, upToId: number, now: Date): Promise<void> {
  await db
    .update(notices)
    .set({ readAt: now })
    .where(and(eq(notices.userId, userId), isNull(notices.readAt), lte(notices.id, upToId)));
}
