import type { GraphQLObjectType } from "graphql";
import { z } from "zod";
import { connection, pageOf } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, flag, float, idOf, int, objectType, plain, text, time } from "@/lib/api/graphql/define/fields";
import { enumOf, listOf, optional } from "@/lib/api/graphql/define/inputs";
import { CI_STATUSES, type Pipeline } from "@/lib/db/schema/sample-ci";
import type { Place } from "@/lib/directory/places";
import { type Job, listJobs } from "@/lib/sample/ci/jobs";
import { artifactsOf, ciStatus, durationSeconds } from "@/lib/sample/ci/json";
import { type InProject, inProject } from "./homes";
import { pipelineType } from "./pipelines";

const jobStatusEnum = enumOf("CiJobStatus", CI_STATUSES);

const artifactType = objectType<InProject<ReturnType<typeof artifactsOf>[number] & { id: number }>>({
  name: "CiJobArtifact",
  description: "Read the names and sizes of a job's artifacts",
  directive: granularScope({ permissions: ["read_job_artifact"], ...AT.project }),
  fields: () => ({
    id: idOf("Ci::JobArtifact"),
    name: text((artifact) => artifact.filename),
    fileType: plain<string>(enumOf("JobArtifactFileType", ["archive"]))((artifact) => artifact.file_type),
    size: int((artifact) => artifact.size),
    downloadPath: text(({ project, id }) => `/api/v4/projects/${project.id}/jobs/${id}/artifacts`),
  }),
});

export const jobType: GraphQLObjectType = objectType<InProject<Job>>({
  name: "CiJob",
  description: "Read jobs",
  directive: granularScope({ permissions: ["read_job"], ...AT.project }),
  fields: () => ({
    id: idOf("Ci::Build"),
    name: text((job) => job.name),
    stageName: text((job) => job.stage),
    status: plain<string>(jobStatusEnum)((job) => job.status),
    refName: text((job) => job.pipeline.ref),
    retried: flag((job) => job.retried),
    createdAt: time((job) => job.createdAt),
    startedAt: time((job) => job.startedAt),
    finishedAt: time((job) => job.finishedAt),
    erasedAt: time((job) => job.erasedAt),
    duration: float(durationSeconds),
    pipeline: plain<Pipeline>(pipelineType)((job) => inProject(job.project)(job.pipeline)),
    artifacts: connection(artifactType, {
      queries: false,
      mostRows: 1,
      // A job has at most one archive, which shares its id.
      resolve: (job, page) =>
        pageOf(artifactsOf(job), page).map((file) => ({ ...file, id: job.id, project: job.project })),
    }),
  }),
});

export const statusesArgument = () => optional(listOf(jobStatusEnum), z.array(ciStatus));

export const projectJobsField = (): Field<Place> =>
  connection(jobType, {
    args: { statuses: statusesArgument() },
    resolve: async (project: Place, filter, { db }) => (await listJobs(db, project.id, filter)).map(inProject(project)),
  });
