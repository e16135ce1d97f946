import { and, desc, eq, getTableColumns, inArray, not } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { type CiStatus, type JobRow, jobs, type Pipeline, pipelines } from "@/lib/db/schema/sample-ci";
import { found } from "@/lib/errors/app-error";

export interface Job extends JobRow {
  readonly pipeline: Pipeline;
}

export interface JobFilter extends PageRequest {
  readonly statuses?: readonly CiStatus[];
  readonly pipelineId?: number;
  readonly withoutRetried?: boolean;
}

const selectJobs = (db: Database) =>
  db
    .select({ ...getTableColumns(jobs), pipeline: pipelines })
    .from(jobs)
    .innerJoin(pipelines, eq(pipelines.id, jobs.pipelineId));

export function listJobs(db: Database, projectId: number, filter: JobFilter): Promise<Page<Job>> {
  const where = and(
    inArray(jobs.pipelineId, db.select({ id: pipelines.id }).from(pipelines).where(eq(pipelines.projectId, projectId))),
    filter.pipelineId === undefined ? undefined : eq(jobs.pipelineId, filter.pipelineId),
    filter.statuses?.length ? inArray(jobs.status, filter.statuses) : undefined,
    filter.withoutRetried ? not(jobs.retried) : undefined,
  );
  return paginate(filter, selectJobs(db).where(where).orderBy(desc(jobs.id)), db.$count(jobs, where));
}

/** Newest first. */
export function jobsOfPipelines(db: Database, projectId: number, pipelineIds: readonly number[]): Promise<Job[]> {
  const where = and(eq(pipelines.projectId, projectId), inArray(jobs.pipelineId, pipelineIds));
  return selectJobs(db).where(where).orderBy(desc(jobs.id));
}

/** Only to find its boundary. */
export async function projectIdOfJob(db: Database, id: number): Promise<number | undefined> {
  return (await selectJobs(db).where(eq(jobs.id, id)))[0]?.pipeline.projectId;
}

export async function getJob(db: Database, projectId: number, id: number): Promise<Job> {
  return found((await selectJobs(db).where(and(eq(pipelines.projectId, projectId), eq(jobs.id, id))))[0]);
}
