import { z } from "zod";
import { CI_STATUSES, type Pipeline } from "@/lib/db/schema/sample-ci";
import { timestamp } from "@/lib/sample/replies";
import type { Job } from "./jobs";
import { zip } from "./zip";

export const ciStatus = z.enum(CI_STATUSES);

const pipelineSummary = z.object({
  id: z.int(),
  iid: z.int(),
  project_id: z.int(),
  ref: z.string(),
  sha: z.string(),
  status: ciStatus,
});

export const pipelineSchema = pipelineSummary.extend({
  source: z.string(),
  created_at: timestamp,
  updated_at: timestamp,
});

export const jobSchema = z.object({
  id: z.int(),
  name: z.string(),
  stage: z.string(),
  status: ciStatus,
  ref: z.string(),
  created_at: timestamp,
  started_at: timestamp.nullable(),
  finished_at: timestamp.nullable(),
  erased_at: timestamp.nullable(),
  duration: z.number().nullable().describe("In seconds."),
  pipeline: pipelineSummary,
  artifacts: z.array(z.object({ file_type: z.string(), filename: z.string(), size: z.int() })),
});

function summaryJson({ id, iid, projectId, ref, sha, status }: Pipeline): z.output<typeof pipelineSummary> {
  return { id, iid, project_id: projectId, ref, sha, status };
}

export function pipelineJson(pipeline: Pipeline): z.output<typeof pipelineSchema> {
  return {
    ...summaryJson(pipeline),
    source: pipeline.source,
    created_at: pipeline.createdAt.toISOString(),
    updated_at: pipeline.updatedAt.toISOString(),
  };
}

export const durationSeconds = ({ startedAt, finishedAt }: Job): number | null =>
  startedAt && finishedAt && (finishedAt.getTime() - startedAt.getTime()) / 1000;

export function artifactsOf({ artifacts }: Job): z.output<typeof jobSchema>["artifacts"] {
  return artifacts ? [{ file_type: "archive", filename: "artifacts.zip", size: zip(artifacts).length }] : [];
}

export function jobJson(job: Job): z.output<typeof jobSchema> {
  const { startedAt, finishedAt } = job;
  return {
    id: job.id,
    name: job.name,
    stage: job.stage,
    status: job.status,
    ref: job.pipeline.ref,
    created_at: job.createdAt.toISOString(),
    started_at: startedAt?.toISOString() ?? null,
    finished_at: finishedAt?.toISOString() ?? null,
    erased_at: job.erasedAt?.toISOString() ?? null,
    duration: durationSeconds(job),
    pipeline: summaryJson(job.pipeline),
    artifacts: artifactsOf(job),
  };
}
