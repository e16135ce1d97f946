import { sql } from "drizzle-orm";
import { boolean, index, integer, jsonb, pgTable, primaryKey, text, unique } from "drizzle-orm/pg-core";
import { createdAt, id, instant } from "@/lib/db/columns";
import { personReference, placeReference } from "./sample";

export const CI_STATUSES = ["pending", "running", "success", "failed", "canceled", "manual"] as const;
export const VARIABLE_TYPES = ["env_var", "file"] as const;

export const pipelines = pgTable(
  "sample_pipelines",
  {
    id: id(),
    projectId: placeReference().notNull(),
    iid: integer().notNull(),
    ref: text().notNull(),
    sha: text().notNull(),
    source: text({ enum: ["push", "api", "schedule"] }).notNull(),
    status: text({ enum: CI_STATUSES }).notNull(),
    createdAt: createdAt(),
    updatedAt: createdAt(),
  },
  (table) => [unique("sample_pipelines_iid").on(table.projectId, table.iid)],
);

export const jobs = pgTable(
  "sample_jobs",
  {
    id: id(),
    pipelineId: integer()
      .notNull()
      .references(() => pipelines.id, { onDelete: "cascade" }),
    name: text().notNull(),
    stage: text().notNull(),
    status: text({ enum: CI_STATUSES }).notNull(),
    /** A newer job has taken its place in the pipeline. */
    retried: boolean().notNull().default(false),
    log: text().notNull().default(""),
    /** Text by file name. */
    artifacts: jsonb().$type<Record<string, string>>(),
    createdAt: createdAt(),
    startedAt: instant(),
    finishedAt: instant(),
    erasedAt: instant(),
  },
  (table) => [index("sample_jobs_pipeline").on(table.pipelineId)],
);

export const schedules = pgTable(
  "sample_schedules",
  {
    id: id(),
    projectId: placeReference().notNull(),
    ownerId: personReference(),
    description: text().notNull(),
    ref: text().notNull(),
    cron: text().notNull(),
    cronTimezone: text().notNull().default("UTC"),
    active: boolean().notNull().default(true),
    createdAt: createdAt(),
    updatedAt: createdAt(),
  },
  (table) => [index("sample_schedules_project").on(table.projectId)],
);

export const scheduleVariables = pgTable(
  "sample_schedule_variables",
  {
    scheduleId: integer()
      .notNull()
      .references(() => schedules.id, { onDelete: "cascade" }),
    key: text().notNull(),
    value: text().notNull(),
    variableType: text({ enum: VARIABLE_TYPES }).notNull().default("env_var"),
  },
  (table) => [primaryKey({ columns: [table.scheduleId, table.key] })],
);

export const runners = pgTable(
  "sample_runners",
  {
    id: id(),
    /** Null on a runner of the whole instance. */
    placeId: placeReference(),
    description: text().notNull().default(""),
    paused: boolean().notNull().default(false),
    runUntagged: boolean().notNull().default(true),
    tags: text().array().notNull().default(sql`'{}'`),
    createdAt: createdAt(),
  },
  (table) => [index("sample_runners_place").on(table.placeId)],
);

export type CiStatus = (typeof CI_STATUSES)[number];
export type Pipeline = typeof pipelines.$inferSelect;
export type JobRow = typeof jobs.$inferSelect;
export type ScheduleRow = typeof schedules.$inferSelect;
export type ScheduleVariable = typeof scheduleVariables.$inferSelect;
export type RunnerRow = typeof runners.$inferSelect;
