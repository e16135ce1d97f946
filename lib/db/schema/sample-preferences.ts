import { boolean, integer, pgTable, text } from "drizzle-orm/pg-core";
import { users } from "./directory";

export const ISSUE_SORTS = ["created_desc", "created_asc", "updated_desc", "updated_asc"] as const;

/** A user who has changed nothing has no row. */
export const preferences = pgTable("sample_preferences", {
  userId: integer()
    .primaryKey()
    .references(() => users.id, { onDelete: "cascade" }),
  issuesSort: text({ enum: ISSUE_SORTS }),
  useWorkItemsView: boolean(),
});

export type Preferences = typeof preferences.$inferSelect;
