import { sql } from "drizzle-orm";
import {
  type AnyPgColumn,
  boolean,
  check,
  date,
  index,
  integer,
  pgTable,
  text,
  unique,
  uniqueIndex,
} from "drizzle-orm/pg-core";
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
    paused: boolean().notNull().default(false),
    /** CIDR ranges. Empty for any address. */
    allowedIps: text().array().notNull().default(sql`'{}'`),
    rateLimitPerMinute: integer(),
    /** Counts edits, so that one made on a stale copy can be refused. */
    version: integer().notNull().default(1),
    /** What its reviewers are told. */
    approvalReason: text(),
    /** The users who made, widened or rotated it into what now waits. None of them may approve it. */
    requesterIds: integer().array().notNull().default(sql`'{}'`),

    /** Shared by a token and all that rotation makes from it. */
    lineageId: integer().notNull().generatedByDefaultAsIdentity(),
    successorId: integer().references((): AnyPgColumn => tokens.id),
    /** A rotated-out secret works until then, although `revokedAt` is set. */
    overlapEndsAt: instant(),
    overlapUsedAt: instant(),
    overlapIps: text().array().notNull().default(sql`'{}'`),
    /** Until then, the predecessor's calls to rotate were sent before its holder could know of this token. */
    settledAt: instant(),
    /** How many such calls there were. */
    rivals: integer().notNull().default(0),
    /** With the caller's own secret and its Idempotency-Key, this gives the token's secret again. */
    retrySalt: text(),
  },
  (table) => [
    index("tokens_user").on(table.userId, table.id),
    index("tokens_created").on(table.createdAt, table.id),
    index("tokens_expiry").on(table.expiresOn, table.lineageId),
    index("tokens_lineage").on(table.lineageId),
    uniqueIndex("tokens_one_live_per_lineage").on(table.lineageId).where(sql`revoked_at is null`),
    index("tokens_retry_salt").on(table.createdAt).where(sql`retry_salt is not null`),
    check("tokens_overlap", sql`overlap_ends_at is null or revoked_at is not null`),
  ],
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
