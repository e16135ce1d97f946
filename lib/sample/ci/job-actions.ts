import { and, eq, inArray, not, type SQL } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { type JobRow, jobs, type Pipeline } from "@/lib/db/schema/sample-ci";
import { AppError } from "@/lib/errors/app-error";
import { wrongState } from "@/lib/errors/refusals";
import { getJob, type Job } from "./jobs";
import { changingJobs } from "./pipelines";
import { ACTIVE, isFinished } from "./statuses";

export type Action<T> = (db: Database, projectId: number, id: number, now: Date) => Promise<T>;

const cancelWhere = (tx: Database, which: SQL, now: Date): Promise<JobRow[]> =>
  tx
    .update(jobs)
    .set({ status: "canceled", finishedAt: now })
    .where(and(which, inArray(jobs.status, ACTIVE)))
    .returning();

/** A retry is a new job; the old one stays, with its log. */
async function retryWhere(tx: Database, which: SQL | undefined, now: Date): Promise<JobRow[]> {
  const old = await tx
    .update(jobs)
    .set({ retried: true })
    .where(and(which, not(jobs.retried)))
    .returning();
  const fresh = { status: "pending", createdAt: now } as const;
  const rows = old.map(({ pipelineId, name, stage }) => ({ pipelineId, name, stage, ...fresh }));
  return rows.length === 0 ? [] : tx.insert(jobs).values(rows).returning();
}

const save = async (tx: Database, job: JobRow, changes: Partial<JobRow>): Promise<JobRow> =>
  onlyRow(await tx.update(jobs).set(changes).where(eq(jobs.id, job.id)).returning());

function jobAction(change: (tx: Database, job: JobRow, now: Date) => Promise<JobRow>): Action<Job> {
  return async (db, projectId, id, now) => {
    const { pipeline: home } = await getJob(db, projectId, id);
    // Read again once it is this change's turn: the job's state may have moved on.
    const { pipeline, result } = await changingJobs(db, home, now, async (tx) =>
      change(tx, await getJob(tx, projectId, id), now),
    );
    return { ...result, pipeline };
  };
}

/** As in GitLab, cancelling a job that is not under way changes nothing and is no error. */
export const cancelJob = jobAction(async (tx, job, now) => (await cancelWhere(tx, eq(jobs.id, job.id), now))[0] ?? job);

export const retryJob = jobAction(async (tx, job, now) => {
  if (!isFinished(job.status) || job.retried) throw wrongState("Job is not retryable");
  return onlyRow(await retryWhere(tx, eq(jobs.id, job.id), now));
});

export const playJob = jobAction((tx, job) => {
  if (job.status !== "manual") throw new AppError("bad_request", "Unplayable Job", { reason: "wrong_state" });
  return save(tx, job, { status: "pending" });
});

export const eraseJob = jobAction((tx, job, now) => {
  if (!isFinished(job.status) || job.erasedAt) throw wrongState("Job is not erasable");
  return save(tx, job, { log: "", artifacts: null, erasedAt: now });
});

export const deleteArtifacts = jobAction((tx, job) => save(tx, job, { artifacts: null }));

export const cancelPipeline: Action<Pipeline> = async (db, projectId, id, now) =>
  (await changingJobs(db, { projectId, id }, now, (tx) => cancelWhere(tx, eq(jobs.pipelineId, id), now))).pipeline;

export const retryPipeline: Action<Pipeline> = async (db, projectId, id, now) => {
  const unsuccessful = and(eq(jobs.pipelineId, id), inArray(jobs.status, ["failed", "canceled"]));
  return (await changingJobs(db, { projectId, id }, now, (tx) => retryWhere(tx, unsuccessful, now))).pipeline;
};
