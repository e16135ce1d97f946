import { sql } from "drizzle-orm";
import { check, index, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { createdAt, id } from "@/lib/db/columns";
import { users, VISIBILITIES } from "./directory";
import { personReference, placeReference } from "./sample";

export const files = pgTable(
  "sample_files",
  {
    projectId: placeReference().notNull(),
    path: text().notNull(),
    /** A file may hold any bytes. */
    contentBase64: text("content_base64").notNull(),
    blobId: text().notNull(),
    commitId: text().notNull(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.path] })],
);

export const snippets = pgTable(
  "sample_snippets",
  {
    id: id(),
    /** Null on a personal snippet. */
    projectId: placeReference(),
    authorId: personReference(),
    title: text().notNull(),
    description: text().notNull().default(""),
    fileName: text().notNull(),
    content: text().notNull(),
    visibility: text({ enum: VISIBILITIES }).notNull().default("private"),
    createdAt: createdAt(),
    updatedAt: createdAt(),
  },
  (table) => [
    index("sample_snippets_project").on(table.projectId),
    index("sample_snippets_author").on(table.authorId),
    check("sample_snippets_visibility", sql`visibility in ('private', 'internal', 'public')`),
  ],
);

export const importRequests = pgTable("sample_import_requests", {
  id: id(),
  userId: integer()
    .notNull()
    .references(() => users.id, { onDelete: "cascade" }),
  /** Null for the user's own namespace. */
  groupId: placeReference(),
  repoPath: text().notNull(),
  name: text().notNull(),
  createdAt: createdAt(),
});

export type RepositoryFile = typeof files.$inferSelect;
export type SnippetRow = typeof snippets.$inferSelect;
export type ImportRequest = typeof importRequests.$inferSelect;
