import { sql } from "drizzle-orm";
import { check, date, index, integer, pgTable, text, unique } from "drizzle-orm/pg-core";
import { createdAt, id, instant } from "@/lib/db/columns";
import { places, users } from "./directory";

export const tokens = pgTable(
  "tokens",
  {
    id: id(),
    userId: integer()
      .notNull()
      .references(() => users.id),
    name: text().notNull(),
    description: text(),
    /** SHA-256 of the secret, in hex. */
    digest: text().notNull().unique(),
    lastFour: text().notNull(),
    /** Null on a fine-grained token, whose grant is in `token_scopes`. */
    legacyScopes: text().array(),
    /** The token dies at 00:00 UTC on this day. */
    expiresOn: date({ mode: "string" }).notNull(),
    createdAt: createdAt(),
    revokedAt: instant(),
    lastUsedAt: instant(),
    /** Newest first. */
    lastUsedIps: text().array().notNull().default(sql`'{}'`),
  },
  (table) => [index("tokens_user").on(table.userId, table.id)],
);

export const tokenScopes = pgTable(
  "token_scopes",
  {
    id: id(),
    tokenId: integer()
      .notNull()
      .references(() => tokens.id, { onDelete: "cascade" }),
    access: text({
      enum: ["selected_memberships", "personal_projects", "all_memberships", "user", "instance"],
    }).notNull(),
    placeId: integer().references(() => places.id, { onDelete: "cascade" }),
    /** Assignable names, resolved against the catalog on each request. */
    permissions: text().array().notNull(),
  },
  (table) => [
    unique("token_scopes_one_per_place").on(table.tokenId, table.access, table.placeId).nullsNotDistinct(),
    index("token_scopes_place").on(table.placeId),
    check(
      "token_scopes_access",
      sql`case when place_id is null then access in ('personal_projects', 'all_memberships', 'user', 'instance') else access = 'selected_memberships' end`,
    ),
  ],
);

export type TokenRow = typeof tokens.$inferSelect;
