import { sql } from "drizzle-orm";
import { index, integer, pgTable, text, unique } from "drizzle-orm/pg-core";
import { createdAt, id, instant } from "@/lib/db/columns";
import { users } from "./directory";

export const NOTICE_KINDS = [
  "expiring",
  "approval_requested",
  "approved",
  "denied",
  "revoked",
  "excluded",
  "reuse",
  "shrink_proposed",
] as const;

/** A person's inbox, and the outbox of its mail. */
export const notices = pgTable(
  "notices",
  {
    id: id(),
    userId: integer()
      .notNull()
      .references(() => users.id, { onDelete: "cascade" }),
    /** Names the occasion, so that nobody is told of it twice. */
    occasion: text().notNull(),
    kind: text({ enum: NOTICE_KINDS }).notNull(),
    title: text().notNull(),
    body: text().notNull(),
    /** A page of this server. */
    path: text().notNull(),
    createdAt: createdAt(),
    readAt: instant(),
    /** When to try the mail next. Null once it is sent or given up, or if there is none to send. */
    mailDueAt: instant(),
    mailAttempts: integer().notNull().default(0),
    mailedAt: instant(),
  },
  (table) => [
    unique("notices_once").on(table.occasion, table.userId),
    index("notices_user").on(table.userId, table.id),
    index("notices_mail_due").on(table.mailDueAt).where(sql`mail_due_at is not null`),
  ],
);

export type Notice = typeof notices.$inferSelect;
