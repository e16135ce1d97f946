import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { type Notice, notices } from "@/lib/db/schema/notices";

export interface PostOffice {
  readonly db: Database;
  readonly catalog: Catalog;
  /** Whether new notices are mailed too. */
  readonly mails: boolean;
}

export type Message = Pick<Notice, "occasion" | "kind" | "title" | "body" | "path">;

/** Posting again, from this node or another, changes nothing. */
export async function post(
  { db, mails }: PostOffice,
  userIds: readonly number[],
  message: Message,
  now: Date,
): Promise<void> {
  if (userIds.length === 0) return;
  // In one order, so that two nodes cannot wait on each other's rows.
  const rows = userIds
    .toSorted((a, b) => a - b)
    .map((userId) => ({ ...message, userId, createdAt: now, mailDueAt: mails ? now : null }));
  await db.insert(notices).values(rows).onConflictDoNothing();
}
