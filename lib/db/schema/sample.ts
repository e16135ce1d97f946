import { boolean, integer, pgTable } from "drizzle-orm/pg-core";
import { places, users } from "./directory";

export const placeReference = () => integer().references(() => places.id, { onDelete: "cascade" });

/** Null on sample data, which nobody wrote. */
export const personReference = () => integer().references(() => users.id, { onDelete: "set null" });

/** Counters, so that the number of a deleted issue or pipeline is never given out again. */
export const sampleProjects = pgTable("sample_projects", {
  projectId: placeReference().primaryKey(),
  lastIssueIid: integer().notNull().default(0),
  lastPipelineIid: integer().notNull().default(0),
  hasSampleData: boolean().notNull().default(false),
});
