import { index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "@/lib/db/columns";

export const rateWindows = pgTable(
  "rate_windows",
  { key: text().primaryKey(), count: integer().notNull(), resetsAt: instant().notNull() },
  (table) => [index("rate_windows_reset").on(table.resetsAt)],
);
