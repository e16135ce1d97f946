import { sql } from "drizzle-orm";
import {
  type AnyPgColumn,
  boolean,
  check,
  index,
  integer,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import { createdAt, id } from "@/lib/db/columns";

export const VISIBILITIES = ["private", "internal", "public"] as const;

export const users = pgTable(
  "users",
  {
    id: id(),
    username: text().notNull(),
    name: text().notNull(),
    email: text().notNull().unique(),
    emailVerified: boolean().notNull().default(false),
    image: text(),
    admin: boolean().notNull().default(false),
    blocked: boolean().notNull().default(false),
    /** Set on the bot of a group or project token: the place that it cannot leave. */
    botPlaceId: integer().references((): AnyPgColumn => places.id),
    botPlaceType: text({ enum: ["group", "project"] }),
    /** Their id in the outside system that keeps the directory in step. */
    externalId: text(),
    createdAt: createdAt(),
    updatedAt: createdAt(),
  },
  (table) => [
    uniqueIndex("users_username").on(sql`lower(${table.username})`),
    uniqueIndex("users_external_id").on(table.externalId),
    index("users_bot_place").on(table.botPlaceId),
    check(
      "users_bot",
      sql`(bot_place_id is null) = (bot_place_type is null) and not (admin and bot_place_id is not null)`,
    ),
  ],
);

/** Groups and projects share one table, so that one rule covers paths, inheritance and scopes for both. */
export const places = pgTable(
  "places",
  {
    id: id(),
    type: text({ enum: ["group", "project"] }).notNull(),
    parentId: integer().references((): AnyPgColumn => places.id),
    /** Set on a project in a personal namespace, which has no parent. */
    ownerUserId: integer().references(() => users.id),
    /** The groups above, from the top down. */
    ancestorIds: integer().array().notNull(),
    fullPath: text().notNull(),
    name: text().notNull(),
    description: text().notNull().default(""),
    visibility: text({ enum: VISIBILITIES }).notNull().default("private"),
    /** Its id in the outside system. A group and a project may share one, as that system may count each kind apart. */
    externalId: text(),
    createdAt: createdAt(),
  },
  (table) => [
    uniqueIndex("places_full_path").on(sql`lower(${table.fullPath})`),
    uniqueIndex("places_external_id").on(table.externalId, table.type),
    index("places_ancestors").using("gin", table.ancestorIds),
    index("places_owner").on(table.ownerUserId),
    check("places_visibility", sql`visibility in ('private', 'internal', 'public')`),
    check(
      "places_home",
      sql`(type = 'group' and owner_user_id is null) or (type = 'project' and num_nonnulls(parent_id, owner_user_id) = 1)`,
    ),
    check("places_ancestry", sql`parent_id is not distinct from ancestor_ids[cardinality(ancestor_ids)]`),
  ],
);

export const memberships = pgTable(
  "memberships",
  {
    userId: integer()
      .notNull()
      .references(() => users.id, { onDelete: "cascade" }),
    placeId: integer()
      .notNull()
      .references(() => places.id, { onDelete: "cascade" }),
    accessLevel: integer().notNull(),
    createdAt: createdAt(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.placeId] }), index("memberships_place").on(table.placeId)],
);

export type User = typeof users.$inferSelect;
export type PlaceRow = typeof places.$inferSelect;
