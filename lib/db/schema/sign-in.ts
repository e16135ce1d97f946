import { index, integer, pgTable, text, unique } from "drizzle-orm/pg-core";
import { createdAt, id, instant } from "@/lib/db/columns";
import { users } from "./directory";

const userId = () =>
  integer()
    .notNull()
    .references(() => users.id, { onDelete: "cascade" });

// The next three tables have the shape that better-auth expects.

export const sessions = pgTable(
  "sessions",
  {
    id: id(),
    userId: userId(),
    token: text().notNull().unique(),
    expiresAt: instant().notNull(),
    ipAddress: text(),
    userAgent: text(),
    createdAt: createdAt(),
    updatedAt: createdAt(),
  },
  (table) => [index("sessions_user").on(table.userId)],
);

export const accounts = pgTable(
  "accounts",
  {
    id: id(),
    userId: userId(),
    accountId: text().notNull(),
    providerId: text().notNull(),
    password: text(),
    accessToken: text(),
    refreshToken: text(),
    idToken: text(),
    accessTokenExpiresAt: instant(),
    refreshTokenExpiresAt: instant(),
    scope: text(),
    createdAt: createdAt(),
    updatedAt: createdAt(),
  },
  (table) => [
    unique("accounts_identity").on(table.providerId, table.accountId),
    index("accounts_user").on(table.userId),
  ],
);

export const verifications = pgTable(
  "verifications",
  {
    id: id(),
    identifier: text().notNull(),
    value: text().notNull(),
    expiresAt: instant().notNull(),
    createdAt: createdAt(),
    updatedAt: createdAt(),
  },
  (table) => [index("verifications_identifier").on(table.identifier)],
);

export const setupCodes = pgTable("setup_codes", { digest: text().primaryKey(), expiresAt: instant().notNull() });

/** An invitation or a password reset. A user has at most one. */
export const passwordLinks = pgTable("password_links", {
  userId: userId().primaryKey(),
  /** SHA-256 of the link's code, in hex. */
  digest: text().notNull().unique(),
  expiresAt: instant().notNull(),
  /** Null for the command line. */
  issuedBy: integer().references(() => users.id, { onDelete: "cascade" }),
});

/** Values that the nodes of one installation must agree on. */
export const instanceValues = pgTable("instance_values", { key: text().primaryKey(), value: text().notNull() });
