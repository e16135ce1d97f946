import { and, asc, desc, eq, not } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { type CiStatus, jobs, type Pipeline, pipelines } from "@/lib/db/schema/sample-ci";
import { found } from "@/lib/errors/app-error";
import { nextIid } from "@/lib/sample/counters";
import { newCommitId } from "@/lib/sample/repository/git";
import { pipelineStatus, STAGES } from "./statuses";

export interface PipelineFilter extends PageRequest {
  readonly status?: CiStatus;
  readonly ref?: string;
  readonly sort?: "asc" | "desc";
}

const inProject = (projectId: number, id: number) => and(eq(pipelines.projectId, projectId), eq(pipelines.id, id));

export function listPipelines(db: Database, projectId: number, filter: PipelineFilter): Promise<Page<Pipeline>> {
  const where = and(
    eq(pipelines.projectId, projectId),
    filter.status && eq(pipelines.status, filter.status),
    filter.ref ? eq(pipelines.ref, filter.ref) : undefined,
  );
  const order = filter.sort === "asc" ? asc : desc;
  const query = db.select().from(pipelines).where(where).orderBy(order(pipelines.id));
  return paginate(filter, query, db.$count(pipelines, where));
}

export async function getPipeline(db: Database, projectId: number, id: number): Promise<Pipeline> {
  return found((await db.select().from(pipelines).where(inProject(projectId, id)))[0]);
}

/** Only to find its boundary. */
export async function projectIdOfPipeline(db: Database, id: number): Promise<number | undefined> {
  return (await db.select().from(pipelines).where(eq(pipelines.id, id)))[0]?.projectId;
}

export function createPipeline(
  db: Database,
  projectId: number,
  { ref, source }: Pick<Pipeline, "ref" | "source">,
  now: Date,
): Promise<Pipeline> {
  return db.transaction(async (tx) => {
    const iid = await nextIid(tx, projectId, "lastPipelineIid");
    const row = { projectId, iid, ref, source, sha: newCommitId(), createdAt: now, updatedAt: now };
    const pipeline = onlyRow(
      await tx
        .insert(pipelines)
        .values({ ...row, status: "pending" })
        .returning(),
    );
    await tx.insert(jobs).values(
      STAGES.map((stage) => ({
        pipelineId: pipeline.id,
        name: stage,
        stage,
        status: stage === STAGES.at(-1) ? ("manual" as const) : ("pending" as const),
        createdAt: now,
      })),
    );
    return pipeline;
  });
}

export async function deletePipeline(db: Database, projectId: number, id: number): Promise<void> {
  found((await db.delete(pipelines).where(inProject(projectId, id)).returning())[0]);
}

/** Every change to a pipeline's jobs goes through here: changes take turns, and the pipeline's status follows them. */
export function changingJobs<T>(
  db: Database,
  { projectId, id }: Pick<Pipeline, "projectId" | "id">,
  now: Date,
  change: (tx: Database) => Promise<T>,
): Promise<{ pipeline: Pipeline; result: T }> {
  return db.transaction(async (tx) => {
    found((await tx.select().from(pipelines).where(inProject(projectId, id)).for("update"))[0]);
    const result = await change(tx);
    const current = await tx
      .select({ status: jobs.status })
      .from(jobs)
      .where(and(eq(jobs.pipelineId, id), not(jobs.retried)));
    const status = pipelineStatus(current.map((job) => job.status));
    const saved = await tx.update(pipelines).set({ status, updatedAt: now }).where(eq(pipelines.id, id)).returning();
    return { pipeline: onlyRow(saved), result };
  });
}
