import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { found } from "@/lib/errors/app-error";
import { blankAsAbsent, boolean, list } from "@/lib/errors/fields";
import { inPlace, rowId } from "@/lib/sample/params";
import { plainText, plainTextSchema } from "@/lib/sample/replies";
import { cancelJob, deleteArtifacts, eraseJob, playJob, retryJob } from "./job-actions";
import { getJob, listJobs } from "./jobs";
import { ciStatus, jobJson, jobSchema } from "./json";
import { getPipeline } from "./pipelines";
import { zip } from "./zip";

const manyJobs = inPlace.extend({ ...paging.shape, scope: blankAsAbsent(list(ciStatus)) });
const oneJob = inPlace.extend({ job_id: rowId });

export const jobRoutes: Route[] = [
  route({
    method: "GET",
    path: "/projects/:id/jobs",
    summary: "List a project's jobs",
    authorization: { permissions: ["read_job"], boundaryType: "project" },
    params: manyJobs,
    returns: z.array(jobSchema),
    handle: async ({ db, place, params }) =>
      (await listJobs(db, place.id, { ...params, statuses: params.scope })).map(jobJson),
  }),
  route({
    method: "GET",
    path: "/projects/:id/pipelines/:pipeline_id/jobs",
    summary: "List a pipeline's jobs",
    authorization: { permissions: ["read_pipeline", "read_job"], boundaryType: "project" },
    params: manyJobs.extend({ pipeline_id: rowId, include_retried: blankAsAbsent(boolean) }),
    returns: z.array(jobSchema),
    handle: async ({ db, place, params }) => {
      const pipeline = await getPipeline(db, place.id, params.pipeline_id);
      const filter = { statuses: params.scope, pipelineId: pipeline.id, withoutRetried: !params.include_retried };
      return (await listJobs(db, place.id, { ...params, ...filter })).map(jobJson);
    },
  }),
  route({
    method: "GET",
    path: "/projects/:id/jobs/:job_id",
    summary: "Show a job",
    authorization: { permissions: ["read_job"], boundaryType: "project" },
    params: oneJob,
    returns: jobSchema,
    handle: async ({ db, place, params }) => jobJson(await getJob(db, place.id, params.job_id)),
  }),
  route({
    method: "GET",
    path: "/projects/:id/jobs/:job_id/trace",
    summary: "Read a job's log",
    authorization: { permissions: ["read_job"], boundaryType: "project" },
    params: oneJob,
    returns: plainTextSchema,
    handle: async ({ db, place, params }) => plainText((await getJob(db, place.id, params.job_id)).log),
  }),
  route({
    method: "POST",
    path: "/projects/:id/jobs/:job_id/cancel",
    summary: "Cancel a job",
    authorization: { permissions: ["cancel_job"], boundaryType: "project" },
    params: oneJob,
    returns: jobSchema,
    handle: async ({ db, place, params, now }) => jobJson(await cancelJob(db, place.id, params.job_id, now)),
  }),
  route({
    method: "POST",
    path: "/projects/:id/jobs/:job_id/retry",
    summary: "Retry a job",
    authorization: { permissions: ["retry_job"], boundaryType: "project" },
    params: oneJob,
    returns: jobSchema,
    handle: async ({ db, place, params, now }) => jobJson(await retryJob(db, place.id, params.job_id, now)),
  }),
  route({
    method: "POST",
    path: "/projects/:id/jobs/:job_id/play",
    summary: "Start a manual job",
    authorization: { permissions: ["play_job"], boundaryType: "project" },
    status: 200,
    params: oneJob,
    returns: jobSchema,
    handle: async ({ db, place, params, now }) => jobJson(await playJob(db, place.id, params.job_id, now)),
  }),
  route({
    method: "POST",
    path: "/projects/:id/jobs/:job_id/erase",
    summary: "Erase a job's log and artifacts",
    authorization: { permissions: ["erase_job"], boundaryType: "project" },
    params: oneJob,
    returns: jobSchema,
    handle: async ({ db, place, params, now }) => jobJson(await eraseJob(db, place.id, params.job_id, now)),
  }),
  route({
    method: "GET",
    path: "/projects/:id/jobs/:job_id/artifacts",
    summary: "Download a job's artifacts",
    authorization: { permissions: ["read_job_artifact"], boundaryType: "project" },
    params: oneJob,
    returns: z.string().meta({ contentMediaType: "application/zip" }),
    handle: async ({ db, place, params }) =>
      new Response(zip(found((await getJob(db, place.id, params.job_id)).artifacts)), {
        headers: { "Content-Type": "application/zip", "Content-Disposition": 'attachment; filename="artifacts.zip"' },
      }),
  }),
  route({
    method: "DELETE",
    path: "/projects/:id/jobs/:job_id/artifacts",
    summary: "Delete a job's artifacts",
    authorization: { permissions: ["delete_job_artifact"], boundaryType: "project" },
    params: oneJob,
    handle: ({ db, place, params, now }) => deleteArtifacts(db, place.id, params.job_id, now),
  }),
];
