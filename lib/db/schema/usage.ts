import { bigint, date, index, integer, pgTable, text, unique } from "drizzle-orm/pg-core";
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
