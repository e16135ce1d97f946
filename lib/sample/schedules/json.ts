import { z } from "zod";
import { type ScheduleVariable, VARIABLE_TYPES } from "@/lib/db/schema/sample-ci";
import { profileJson, profileSchema } from "@/lib/sample/people/json";
import { timestamp } from "@/lib/sample/replies";
import type { Schedule } from "./schedules";

export const variableSchema = z.object({ key: z.string(), value: z.string(), variable_type: z.enum(VARIABLE_TYPES) });

export const scheduleSchema = z.object({
  id: z.int(),
  description: z.string(),
  ref: z.string(),
  cron: z.string(),
  cron_timezone: z.string(),
  active: z.boolean(),
  owner: profileSchema.nullable(),
  created_at: timestamp,
  updated_at: timestamp,
});

export function variableJson({ key, value, variableType }: ScheduleVariable): z.output<typeof variableSchema> {
  return { key, value, variable_type: variableType };
}

export function scheduleJson(schedule: Schedule, origin: string): z.output<typeof scheduleSchema> {
  return {
    id: schedule.id,
    description: schedule.description,
    ref: schedule.ref,
    cron: schedule.cron,
    cron_timezone: schedule.cronTimezone,
    active: schedule.active,
    owner: schedule.owner && profileJson(schedule.owner, origin),
    created_at: schedule.createdAt.toISOString(),
    updated_at: schedule.updatedAt.toISOString(),
  };
}
