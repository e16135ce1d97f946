import { and, eq, inArray, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { sampleProjects } from "@/lib/db/schema/sample";
import { type CiStatus, jobs, pipelines, runners, schedules, scheduleVariables } from "@/lib/db/schema/sample-ci";
import { isFinished, pipelineStatus, STAGES } from "@/lib/sample/ci/statuses";
import { DEFAULT_BRANCH, newCommitId } from "@/lib/sample/repository/git";
import { insertRows } from "./insert-rows";

/** Each pipeline's jobs by stage, oldest first. Retry, play, cancel and erase each find a subject. */
const RUNS: readonly (readonly CiStatus[])[] = [
  ["success", "failed", "manual"],
  ["success", "running", "manual"],
];
export const SAMPLE_PIPELINES = RUNS.length;

const MINUTE_MS = 60_000;

function jobRows(pipelineId: number, statuses: readonly CiStatus[], createdAt: Date): (typeof jobs.$inferInsert)[] {
  const after = (minutes: number): Date => new Date(createdAt.getTime() + minutes * MINUTE_MS);
  return STAGES.map((stage, i) => {
    const status = statuses[i] ?? "manual";
    return {
      pipelineId,
      name: stage,
      stage,
      status,
      log: status === "manual" ? "" : `$ make ${stage}\n${isFinished(status) ? `Result: ${status}\n` : ""}`,
      artifacts: status === "success" ? { "report.txt": `The ${stage} stage passed.\n` } : null,
      createdAt,
      startedAt: status === "manual" ? null : after(i),
      finishedAt: isFinished(status) ? after(i + 1) : null,
    };
  });
}

/** The sample pipelines take the last numbers of each project's counter, which the caller has advanced. */
export async function seedPipelines(
  tx: Database,
  projects: readonly (typeof sampleProjects.$inferSelect)[],
  now: Date,
): Promise<void> {
  const ids = projects.map((project) => project.projectId);
  for (const [i, statuses] of RUNS.entries()) {
    const newer = RUNS.length - 1 - i;
    const createdAt = new Date(now.getTime() - (5 + 60 * newer) * MINUTE_MS);
    const run = { ref: DEFAULT_BRANCH, status: pipelineStatus(statuses), createdAt, updatedAt: createdAt };
    await insertRows(
      tx,
      pipelines,
      projects.map(({ projectId, lastPipelineIid }) => ({
        ...run,
        projectId,
        iid: lastPipelineIid - newer,
        sha: newCommitId(),
        source: "push" as const,
      })),
    );
    const added = await tx
      .select({ id: pipelines.id })
      .from(pipelines)
      .innerJoin(sampleProjects, eq(sampleProjects.projectId, pipelines.projectId))
      .where(
        and(inArray(pipelines.projectId, ids), eq(pipelines.iid, sql`${sampleProjects.lastPipelineIid} - ${newer}`)),
      );
    await insertRows(
      tx,
      jobs,
      added.flatMap(({ id }) => jobRows(id, statuses, createdAt)),
    );
  }
}

export async function seedSchedulesAndRunners(tx: Database, projectIds: readonly number[], now: Date): Promise<void> {
  const nightly = { description: "Nightly build", ref: DEFAULT_BRANCH, cron: "0 2 * * *" };
  const added = await tx
    .insert(schedules)
    .values(projectIds.map((projectId) => ({ ...nightly, projectId, createdAt: now, updatedAt: now })))
    .returning({ id: schedules.id });
  await insertRows(
    tx,
    scheduleVariables,
    added.map(({ id }) => ({ scheduleId: id, key: "TARGET", value: "staging" })),
  );
  await insertRows(
    tx,
    runners,
    projectIds.map((placeId) => ({ placeId, description: "Linux builder", tags: ["linux"], createdAt: now })),
  );
}
