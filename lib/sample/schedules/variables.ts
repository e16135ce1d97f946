import { and, asc, eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type ScheduleRow, type ScheduleVariable, scheduleVariables } from "@/lib/db/schema/sample-ci";
import { found } from "@/lib/errors/app-error";
import { taken } from "@/lib/errors/refusals";

// Each takes a schedule, not an id, so that it has been looked up inside its project first.

export type VariableFields = Pick<typeof scheduleVariables.$inferInsert, "key" | "value" | "variableType">;

const withKey = (schedule: ScheduleRow, key: string) =>
  and(eq(scheduleVariables.scheduleId, schedule.id), eq(scheduleVariables.key, key));

export function listVariables(db: Database, schedule: ScheduleRow): Promise<ScheduleVariable[]> {
  return db
    .select()
    .from(scheduleVariables)
    .where(eq(scheduleVariables.scheduleId, schedule.id))
    .orderBy(asc(scheduleVariables.key));
}

export async function getVariable(db: Database, schedule: ScheduleRow, key: string): Promise<ScheduleVariable> {
  return found((await db.select().from(scheduleVariables).where(withKey(schedule, key)))[0]);
}

export async function createVariable(
  db: Database,
  schedule: ScheduleRow,
  fields: VariableFields,
): Promise<ScheduleVariable> {
  const row = { ...fields, scheduleId: schedule.id };
  const [added] = await db.insert(scheduleVariables).values(row).onConflictDoNothing().returning();
  if (!added) throw taken("key");
  return added;
}

export async function updateVariable(
  db: Database,
  schedule: ScheduleRow,
  { key, ...changes }: VariableFields,
): Promise<ScheduleVariable> {
  return found((await db.update(scheduleVariables).set(changes).where(withKey(schedule, key)).returning())[0]);
}

export async function deleteVariable(db: Database, schedule: ScheduleRow, key: string): Promise<ScheduleVariable> {
  return found((await db.delete(scheduleVariables).where(withKey(schedule, key)).returning())[0]);
}
