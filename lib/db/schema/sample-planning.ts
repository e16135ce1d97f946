import { sql } from "drizzle-orm";
import { boolean, integer, pgTable, text, unique } from "drizzle-orm/pg-core";
import { createdAt, id, instant } from "@/lib/db/columns";
import { personReference, placeReference } from "./sample";

export const labels = pgTable(
  "sample_labels",
  {
    id: id(),
    placeId: placeReference().notNull(),
    name: text().notNull(),
    color: text().notNull(),
    description: text().notNull().default(""),
  },
  (table) => [unique("sample_labels_name").on(table.placeId, table.name)],
);

export const issues = pgTable(
  "sample_issues",
  {
    id: id(),
    projectId: placeReference().notNull(),
    iid: integer().notNull(),
    authorId: personReference(),
    title: text().notNull(),
    description: text().notNull().default(""),
    confidential: boolean().notNull().default(false),
    /** Read through a join, so the id of a deleted label counts for nothing. */
    labelIds: integer().array().notNull().default(sql`'{}'`),
    createdAt: createdAt(),
    updatedAt: createdAt(),
    /** Null while the issue is open. */
    closedAt: instant(),
  },
  (table) => [unique("sample_issues_iid").on(table.projectId, table.iid)],
);

export type Label = typeof labels.$inferSelect;
export type IssueRow = typeof issues.$inferSelect;
