import type { GraphQLObjectType } from "graphql";
import { z } from "zod";
import { granularScope } from "@/lib/api/graphql/define/directive";
import type { Field, Fields } from "@/lib/api/graphql/define/fields";
import { locatableId, rowIdOf } from "@/lib/api/graphql/define/global-id";
import { required } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import type { Database } from "@/lib/db/database";
import { found } from "@/lib/errors/app-error";
import { type Action, cancelJob, cancelPipeline, playJob, retryJob, retryPipeline } from "@/lib/sample/ci/job-actions";
import { projectIdOfJob } from "@/lib/sample/ci/jobs";
import { projectIdOfPipeline } from "@/lib/sample/ci/pipelines";
import { inProject, projectOnly } from "./homes";
import { jobType } from "./jobs";
import { pipelineType } from "./pipelines";

/** Makes the mutations that take one model's id, and return the record under `key`. */
function actionsOn(
  model: string,
  key: string,
  type: GraphQLObjectType,
  projectIdOf: (db: Database, id: number) => Promise<number | undefined>,
) {
  const id = locatableId(model, async (execution, id) =>
    projectOnly(execution, await projectIdOf(execution.request.db, id)),
  );
  return (name: string, description: string, permission: string, act: Action<object>): Field<unknown> =>
    mutation({
      name,
      description,
      directive: granularScope({ permissions: [permission], boundaryType: "project", boundaryArgument: "id" }),
      input: { id: required(id.type, z.string()) },
      payload: { [key]: type },
      run: async (input, { db, place, now }) => ({
        [key]: inProject(place)(await act(db, place.id, found(rowIdOf(model, input.id)), now)),
      }),
    });
}

const onJob = actionsOn("Ci::Build", "job", jobType, projectIdOfJob);
const onPipeline = actionsOn("Ci::Pipeline", "pipeline", pipelineType, projectIdOfPipeline);

export const ciMutations: Fields<unknown> = {
  jobPlay: onJob("JobPlay", "Start a manual job", "play_job", playJob),
  jobRetry: onJob("JobRetry", "Retry a job", "retry_job", retryJob),
  jobCancel: onJob("JobCancel", "Cancel a job", "cancel_job", cancelJob),
  pipelineCancel: onPipeline("PipelineCancel", "Cancel a pipeline's jobs", "cancel_pipeline", cancelPipeline),
  pipelineRetry: onPipeline(
    "PipelineRetry",
    "Retry a pipeline's failed and canceled jobs",
    "retry_pipeline",
    retryPipeline,
  ),
};
