import { sql } from "drizzle-orm";
import { boolean, check, date, index, integer, jsonb, pgTable, primaryKey, text, unique } from "drizzle-orm/pg-core";
import { createdAt, id, instant } from "@/lib/db/columns";
import { places, users } from "./directory";

const groupId = () => integer().references(() => places.id, { onDelete: "cascade" });

/** One row for each group that has rules, and one with no group for the instance. */
export const tokenRules = pgTable(
  "token_rules",
  {
    id: id(),
    groupId: groupId(),
    maxLifetimeDays: integer(),
    requireApproval: boolean().notNull().default(false),
    soleOwnerMayApprove: boolean().notNull().default(false),
    forbidLegacy: boolean().notNull().default(false),
    /** Null when they are forbidden at once. */
    forbidLegacyFrom: date({ mode: "string" }),
    /** Assignable names. */
    forbiddenPermissions: text().array().notNull().default(sql`'{}'`),
    /** The token that last saved these rules, if a token did. */
    savedByLineageId: integer(),
  },
  (table) => [
    unique("token_rules_one_per_group").on(table.groupId).nullsNotDistinct(),
    check("token_rules_lifetime", sql`max_lifetime_days >= 1`),
    check("token_rules_legacy", sql`forbid_legacy or forbid_legacy_from is null`),
  ],
);

/** The latest answer to a token, by lineage so that rotation keeps it. Whether a token waits is worked out, not stored. */
export const tokenApprovals = pgTable(
  "token_approvals",
  {
    id: id(),
    lineageId: integer().notNull(),
    groupId: groupId(),
    status: text({ enum: ["approved", "denied", "asked_again"] }).notNull(),
    /** What the reviewer saw. */
    answered: jsonb().notNull(),
    /** What may be used; null for nothing. A denied widening leaves it as it was. */
    approved: jsonb(),
    struck: text().array().notNull().default(sql`'{}'`),
    /** Set by a reviewer who shortened the life. Rotation does not move it. */
    endsOn: date({ mode: "string" }),
    comment: text(),
    reviewerId: integer().references(() => users.id, { onDelete: "set null" }),
    answeredAt: instant().notNull(),
  },
  (table) => [
    unique("token_approvals_one_per_group").on(table.lineageId, table.groupId).nullsNotDistinct(),
    check("token_approvals_status", sql`status in ('approved', 'denied', 'asked_again')`),
  ],
);

/** A token that is shut out of a group's tree. */
export const tokenExclusions = pgTable(
  "token_exclusions",
  {
    lineageId: integer().notNull(),
    groupId: groupId().notNull(),
    reason: text(),
    createdAt: createdAt(),
  },
  (table) => [
    primaryKey({ columns: [table.lineageId, table.groupId] }),
    index("token_exclusions_group").on(table.groupId),
  ],
);
