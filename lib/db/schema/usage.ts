import { bigint, boolean, date, index, integer, pgTable, primaryKey, text, unique } from "drizzle-orm/pg-core";
import { instant } from "@/lib/db/columns";

/** How often each token was allowed or denied. No foreign keys, so that a deleted place cannot fail a batch. */
export const decisionCounts = pgTable(
  "decision_counts",
  {
    lineageId: integer().notNull(),
    /** In UTC. */
    day: date({ mode: "string" }).notNull(),
    /** Null when the call was refused before its boundary was found, or named none that exists. */
    boundaryType: text({ enum: ["project", "group", "user", "instance"] }),
    placeId: integer(),
    /** `allowed`, or the reason of the denial. */
    outcome: text().notNull(),
    count: bigint({ mode: "number" }).notNull(),
    lastAt: instant().notNull(),
  },
  (table) => [
    unique("decision_counts_key")
      .on(table.lineageId, table.day, table.boundaryType, table.placeId, table.outcome)
      .nullsNotDistinct(),
    index("decision_counts_day").on(table.day),
  ],
);

/**
 * - `call`: a decision that answered a call, allowed or denied.
 * - `entry`: a GraphQL query went through a project or group, which any scope that covers it allows.
 * - `check`: a reply showed more, or a call went further, because the token held the permission.
 * - `list`: a list was filtered by it. `placeId` is where the list was asked for, and `boundaryType` that of its rows,
 *   which lie at or below that place. Without a place they may lie anywhere.
 */
export const USE_KINDS = ["call", "entry", "check", "list"] as const;
export type UseKind = (typeof USE_KINDS)[number];

/** What each token's calls needed, by day: one row for each raw permission of an operation, place and outcome. */
export const permissionUses = pgTable(
  "permission_uses",
  {
    lineageId: integer().notNull(),
    day: date({ mode: "string" }).notNull(),
    kind: text({ enum: USE_KINDS }).notNull(),
    /** As it is declared, never as it was called. */
    operation: text().notNull(),
    /** A raw one. Null for an operation that needs none. */
    permission: text(),
    /** Both are null for a place that is hidden from the owner, as for one that does not exist. */
    boundaryType: text({ enum: ["project", "group", "user", "instance"] }),
    placeId: integer(),
    /** It was judged as not public. A public project can hold records that are judged so. */
    restricted: boolean().notNull(),
    sudo: boolean().notNull(),
    outcome: text().notNull(),
    /** The requests that needed it. */
    count: bigint({ mode: "number" }).notNull(),
    /** Each request adds one to a single row, that of its first denial if it has one, so that sums are exact. */
    calls: bigint({ mode: "number" }).notNull(),
    lastAt: instant().notNull(),
    /** The first few that were seen. */
    addresses: text().array().notNull(),
  },
  (table) => [
    unique("permission_uses_key")
      .on(
        table.lineageId,
        table.day,
        table.kind,
        table.operation,
        table.permission,
        table.boundaryType,
        table.placeId,
        table.restricted,
        table.sudo,
        table.outcome,
      )
      .nullsNotDistinct(),
    index("permission_uses_day").on(table.day),
  ],
);

/** The last calls of each token, one row a request. */
export const recentCalls = pgTable(
  "recent_calls",
  {
    id: bigint({ mode: "number" }).generatedByDefaultAsIdentity(),
    lineageId: integer().notNull(),
    /** Which of the lineage's secrets was sent. */
    tokenId: integer().notNull(),
    at: instant().notNull(),
    operation: text().notNull(),
    permissions: text().array().notNull(),
    boundaryType: text({ enum: ["project", "group", "user", "instance"] }),
    placeId: integer(),
    outcome: text().notNull(),
    address: text(),
  },
  (table) => [primaryKey({ columns: [table.lineageId, table.at, table.id] })],
);

/** Up to `until`, `permission_uses` may lack calls, so their absence proves nothing. */
export const usageGaps = pgTable(
  "usage_gaps",
  {
    /** 0 for every token. */
    lineageId: integer().notNull(),
    cause: text({ enum: ["log_began", "dropped", "retention"] }).notNull(),
    until: instant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.lineageId, table.cause] })],
);
