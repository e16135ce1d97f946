import { bigint, index, integer, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import { createdAt } from "@/lib/db/columns";

/** No foreign keys: an event outlives what it speaks of. */
export const auditEvents = pgTable(
  "audit_events",
  {
    id: bigint({ mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    createdAt: createdAt(),
    action: text().notNull(),
    via: text({ enum: ["browser", "api", "cli", "catalog"] }).notNull(),
    actorUserId: integer(),
    actorTokenId: integer(),
    /** Whom the actor acted as, under sudo. */
    actedAsUserId: integer(),
    address: text(),
    targetType: text({ enum: ["token", "user", "group", "project", "instance"] }).notNull(),
    targetId: integer().notNull(),
    before: jsonb(),
    after: jsonb(),
  },
  (table) => [
    index("audit_events_target").on(table.targetType, table.targetId, table.id),
    index("audit_events_actor").on(table.actorUserId, table.id),
    index("audit_events_time").on(table.createdAt),
  ],
);
