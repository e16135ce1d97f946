import { and, asc, eq, getTableColumns } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { users } from "@/lib/db/schema/directory";
import { type ScheduleRow, schedules } from "@/lib/db/schema/sample-ci";
import { type Profile, profileColumns } from "@/lib/directory/profiles";
import { found } from "@/lib/errors/app-error";

export interface Schedule extends ScheduleRow {
  readonly owner: Profile | null;
}

export type ScheduleFields = Pick<
  typeof schedules.$inferInsert,
  "description" | "ref" | "cron" | "cronTimezone" | "active"
>;

const inProject = (projectId: number, id: number) => and(eq(schedules.projectId, projectId), eq(schedules.id, id));

const selectSchedules = (db: Database) =>
  db
    .select({ ...getTableColumns(schedules), owner: profileColumns })
    .from(schedules)
    .leftJoin(users, eq(users.id, schedules.ownerId));

export function listSchedules(
  db: Database,
  projectId: number,
  filter: PageRequest & { readonly scope?: "active" | "inactive" },
): Promise<Page<Schedule>> {
  const where = and(
    eq(schedules.projectId, projectId),
    filter.scope && eq(schedules.active, filter.scope === "active"),
  );
  return paginate(filter, selectSchedules(db).where(where).orderBy(asc(schedules.id)), db.$count(schedules, where));
}

export async function getSchedule(db: Database, projectId: number, id: number): Promise<Schedule> {
  return found((await selectSchedules(db).where(inProject(projectId, id)))[0]);
}

export async function createSchedule(
  db: Database,
  projectId: number,
  owner: Profile,
  fields: ScheduleFields,
  now: Date,
): Promise<Schedule> {
  const row = { ...fields, projectId, ownerId: owner.id, createdAt: now, updatedAt: now };
  return { ...onlyRow(await db.insert(schedules).values(row).returning()), owner };
}

export async function updateSchedule(
  db: Database,
  projectId: number,
  id: number,
  changes: Partial<ScheduleFields>,
  now: Date,
): Promise<Schedule> {
  await db
    .update(schedules)
    .set({ ...changes, updatedAt: now })
    .where(inProject(projectId, id));
  return getSchedule(db, projectId, id);
}

export async function deleteSchedule(db: Database, projectId: number, id: number): Promise<void> {
  found((await db.delete(schedules).where(inProject(projectId, id)).returning())[0]);
}
