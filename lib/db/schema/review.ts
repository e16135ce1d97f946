import { integer, jsonb, pgTable, text, unique } from "drizzle-orm/pg-core";
import { instant } from "@/lib/db/columns";
import { places, users } from "./directory";

/** The latest review of a token, for the instance or for one group, with what the reviewer saw. */
export const tokenReviews = pgTable(
  "token_reviews",
  {
    lineageId: integer().notNull(),
    /** Null for the instance. */
    groupId: integer().references(() => places.id, { onDelete: "cascade" }),
    reviewerId: integer().references(() => users.id, { onDelete: "set null" }),
    reviewedAt: instant().notNull(),
    dueAt: instant().notNull(),
    note: text(),
    scopes: jsonb().$type<{ access: string; place_id: number | null; permissions: readonly string[] }[]>().notNull(),
    legacyScopes: text().array().notNull(),
    allowedIps: text().array().notNull(),
    rateLimitPerMinute: integer(),
    findings: text().array().notNull(),
  },
  (table) => [unique("token_reviews_one_per_group").on(table.lineageId, table.groupId).nullsNotDistinct()],
);
