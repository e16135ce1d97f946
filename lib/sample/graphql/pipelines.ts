import { GraphQLBoolean, type GraphQLObjectType, GraphQLString } from "graphql";
import { z } from "zod";
import { connection, pageOf } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, idOf, objectType, plain, text, time } from "@/lib/api/graphql/define/fields";
import { enumOf, optional } from "@/lib/api/graphql/define/inputs";
import type { FieldContext } from "@/lib/api/graphql/execution";
import { CI_STATUSES, type Pipeline } from "@/lib/db/schema/sample-ci";
import type { Place } from "@/lib/directory/places";
import { type Job, jobsOfPipelines } from "@/lib/sample/ci/jobs";
import { ciStatus } from "@/lib/sample/ci/json";
import { listPipelines } from "@/lib/sample/ci/pipelines";
import { search } from "@/lib/sample/params";
import { type InProject, inProject } from "./homes";
import { jobType, statusesArgument } from "./jobs";

const pipelineStatusEnum = enumOf("PipelineStatusEnum", CI_STATUSES);

function jobsOf({ id, projectId }: Pipeline, { db, execution }: FieldContext): Promise<Job[]> {
  const loader = execution.loader(`jobs of ${projectId}`, async (ids: readonly number[]) => {
    const jobs = await jobsOfPipelines(db, projectId, ids);
    return ids.map((each) => jobs.filter((job) => job.pipelineId === each));
  });
  return loader.load(id);
}

export const pipelineType: GraphQLObjectType = objectType<InProject<Pipeline>>({
  name: "Pipeline",
  description: "Read pipelines",
  directive: granularScope({ permissions: ["read_pipeline"], ...AT.project }),
  fields: () => ({
    id: idOf("Ci::Pipeline"),
    iid: text((pipeline) => String(pipeline.iid)),
    ref: text((pipeline) => pipeline.ref),
    sha: text((pipeline) => pipeline.sha),
    source: text((pipeline) => pipeline.source),
    status: plain<string>(pipelineStatusEnum)((pipeline) => pipeline.status),
    createdAt: time((pipeline) => pipeline.createdAt),
    updatedAt: time((pipeline) => pipeline.updatedAt),
    jobs: connection(jobType, {
      queries: false,
      args: { statuses: statusesArgument(), retried: optional(GraphQLBoolean, z.boolean()) },
      async resolve(pipeline, { statuses, retried, ...page }, context) {
        const jobs = (await jobsOf(pipeline, context))
          .filter((job) => !statuses?.length || statuses.includes(job.status))
          .filter((job) => retried === undefined || job.retried === retried);
        return pageOf(jobs, page).map(inProject(pipeline.project));
      },
    }),
  }),
});

export const projectPipelinesField = (): Field<Place> =>
  connection(pipelineType, {
    args: { status: optional(pipelineStatusEnum, ciStatus), ref: optional(GraphQLString, search) },
    resolve: async (project: Place, filter, { db }) =>
      (await listPipelines(db, project.id, filter)).map(inProject(project)),
  });
