import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent } from "@/lib/errors/fields";
import { inPlace, rowId, search, sortDirection } from "@/lib/sample/params";
import { branch } from "@/lib/sample/repository/branch-param";
import { cancelPipeline, retryPipeline } from "./job-actions";
import { ciStatus, pipelineJson, pipelineSchema } from "./json";
import { createPipeline, deletePipeline, getPipeline, listPipelines } from "./pipelines";

const onePipeline = inPlace.extend({ pipeline_id: rowId });

export const pipelineRoutes: Route[] = [
  route({
    method: "GET",
    path: "/projects/:id/pipelines",
    summary: "List a project's pipelines",
    authorization: { permissions: ["read_pipeline"], boundaryType: "project" },
    params: inPlace.extend({ ...paging.shape, status: blankAsAbsent(ciStatus), ref: search, sort: sortDirection }),
    returns: z.array(pipelineSchema),
    handle: async ({ db, place, params }) => (await listPipelines(db, place.id, params)).map(pipelineJson),
  }),
  route({
    method: "GET",
    path: "/projects/:id/pipelines/:pipeline_id",
    summary: "Show a pipeline",
    authorization: { permissions: ["read_pipeline"], boundaryType: "project" },
    params: onePipeline,
    returns: pipelineSchema,
    handle: async ({ db, place, params }) => pipelineJson(await getPipeline(db, place.id, params.pipeline_id)),
  }),
  route({
    method: "POST",
    path: "/projects/:id/pipeline",
    summary: "Start a pipeline",
    authorization: { permissions: ["create_pipeline"], boundaryType: "project" },
    params: inPlace.extend({ ref: branch }),
    returns: pipelineSchema,
    example: { ref: "main" },
    handle: async ({ db, place, params, now }) =>
      pipelineJson(await createPipeline(db, place.id, { ref: params.ref, source: "api" }, now)),
  }),
  route({
    method: "POST",
    path: "/projects/:id/pipelines/:pipeline_id/cancel",
    summary: "Cancel a pipeline's jobs",
    authorization: { permissions: ["cancel_pipeline"], boundaryType: "project" },
    status: 200,
    params: onePipeline,
    returns: pipelineSchema,
    handle: async ({ db, place, params, now }) =>
      pipelineJson(await cancelPipeline(db, place.id, params.pipeline_id, now)),
  }),
  route({
    method: "POST",
    path: "/projects/:id/pipelines/:pipeline_id/retry",
    summary: "Retry a pipeline's failed and canceled jobs",
    authorization: { permissions: ["retry_pipeline"], boundaryType: "project" },
    params: onePipeline,
    returns: pipelineSchema,
    handle: async ({ db, place, params, now }) =>
      pipelineJson(await retryPipeline(db, place.id, params.pipeline_id, now)),
  }),
  route({
    method: "DELETE",
    path: "/projects/:id/pipelines/:pipeline_id",
    summary: "Delete a pipeline and its jobs",
    authorization: { permissions: ["delete_pipeline"], boundaryType: "project" },
    params: onePipeline,
    handle: ({ db, place, params }) => deletePipeline(db, place.id, params.pipeline_id),
  }),
];
