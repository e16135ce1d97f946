import { z } from "zod";
import type { Authorization } from "@/lib/api/authorization";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent } from "@/lib/errors/fields";
import { badField } from "@/lib/errors/refusals";
import { requireAny, rowId } from "@/lib/sample/params";
import { runnerFields } from "./fields";
import { runnerJson, runnerSchema, runnerType } from "./json";
import { createRunner, deleteRunner, getRunner, type RunnerFields, runnerBoundary, updateRunner } from "./runners";

const onTheRunner = (permission: string): Authorization => ({
  permissions: [permission],
  boundaryType: ["project", "group", "instance"],
  boundary: ({ db, params }) => runnerBoundary(db, params.id),
});

const oneRunner = z.object({ id: rowId });
const placeReference = blankAsAbsent(z.union([z.int(), z.string()]));

function fieldsOf({ description, paused, run_untagged, tag_list }: z.output<typeof runnerFields>): RunnerFields {
  return { description, paused, runUntagged: run_untagged, tags: tag_list };
}

export const runnerRoutes: Route[] = [
  route({
    method: "POST",
    path: "/user/runners",
    summary: "Create a runner for a project, a group or the instance",
    authorization: {
      permissions: ["create_runner"],
      boundaries: [
        { boundaryType: "project", boundaryParam: "project_id" },
        { boundaryType: "group", boundaryParam: "group_id" },
        { boundaryType: "instance" },
      ],
    },
    params: runnerFields.extend({
      runner_type: blankAsAbsent(runnerType).describe("Must agree with `project_id` or `group_id`."),
      project_id: placeReference,
      group_id: placeReference,
    }),
    returns: runnerSchema,
    example: { description: "Linux builder", tag_list: ["linux"] },
    handle: async ({ db, boundary, params, now }) => {
      if (params.runner_type && params.runner_type !== `${boundary.type}_type`) {
        throw badField(
          "runner_type",
          "does not fit: project_type takes project_id, group_type takes only group_id, and instance_type takes neither",
        );
      }
      return runnerJson(await createRunner(db, boundary, fieldsOf(params), now));
    },
  }),
  route({
    method: "GET",
    path: "/runners/:id",
    summary: "Show a runner",
    authorization: onTheRunner("read_runner"),
    params: oneRunner,
    returns: runnerSchema,
    handle: async ({ db, boundary, params }) => runnerJson(await getRunner(db, boundary, params.id)),
  }),
  route({
    method: "PUT",
    path: "/runners/:id",
    summary: "Update or pause a runner",
    authorization: onTheRunner("update_runner"),
    params: oneRunner.extend(runnerFields.shape),
    returns: runnerSchema,
    example: { paused: true },
    handle: async ({ db, boundary, params }) => {
      requireAny(params, ...runnerFields.keyof().options);
      return runnerJson(await updateRunner(db, boundary, params.id, fieldsOf(params)));
    },
  }),
  route({
    method: "DELETE",
    path: "/runners/:id",
    summary: "Delete a runner",
    authorization: onTheRunner("delete_runner"),
    params: oneRunner,
    handle: ({ db, boundary, params }) => deleteRunner(db, boundary, params.id),
  }),
];
