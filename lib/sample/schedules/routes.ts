import { z } from "zod";
import { always } from "@/lib/api/calls/further-needs";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent } from "@/lib/errors/fields";
import { createPipeline } from "@/lib/sample/ci/pipelines";
import { inPlace, requireAny, rowId } from "@/lib/sample/params";
import { scheduleFields } from "./fields";
import { scheduleJson, scheduleSchema, variableJson, variableSchema } from "./json";
import { createSchedule, deleteSchedule, getSchedule, listSchedules, updateSchedule } from "./schedules";
import { listVariables } from "./variables";

const oneSchedule = inPlace.extend({ pipeline_schedule_id: rowId });

export const scheduleRoutes: Route[] = [
  route({
    method: "GET",
    path: "/projects/:id/pipeline_schedules",
    summary: "List a project's pipeline schedules",
    authorization: { permissions: ["read_pipeline_schedule"], boundaryType: "project" },
    params: inPlace.extend({ ...paging.shape, scope: blankAsAbsent(z.enum(["active", "inactive"])) }),
    returns: z.array(scheduleSchema),
    handle: async ({ db, place, params, origin }) =>
      (await listSchedules(db, place.id, params)).map((schedule) => scheduleJson(schedule, origin)),
  }),
  route({
    method: "GET",
    path: "/projects/:id/pipeline_schedules/:pipeline_schedule_id",
    summary: "Show a pipeline schedule",
    authorization: { permissions: ["read_pipeline_schedule"], boundaryType: "project" },
    furtherNeeds: always({
      permissions: ["read_pipeline_schedule_variable"],
      purpose: "to show the variables",
      perhaps: true,
    }),
    params: oneSchedule,
    returns: scheduleSchema.extend({
      variables: z.array(variableSchema).optional().describe("Only for a caller who may read them."),
    }),
    handle: async ({ db, place, params, origin, check }) => {
      const schedule = await getSchedule(db, place.id, params.pipeline_schedule_id);
      const variables = check(["read_pipeline_schedule_variable"]).allowed ? await listVariables(db, schedule) : null;
      return { ...scheduleJson(schedule, origin), variables: variables?.map(variableJson) };
    },
  }),
  route({
    method: "POST",
    path: "/projects/:id/pipeline_schedules",
    summary: "Create a pipeline schedule",
    authorization: { permissions: ["create_pipeline_schedule"], boundaryType: "project" },
    params: inPlace.extend(scheduleFields.shape),
    returns: scheduleSchema,
    example: { description: "Weekly audit", ref: "main", cron: "0 6 * * 1" },
    handle: async ({ db, place, user, params, now, origin }) => {
      const { description, ref, cron, cron_timezone: cronTimezone, active } = params;
      const wanted = { description, ref, cron, cronTimezone, active };
      return scheduleJson(await createSchedule(db, place.id, user, wanted, now), origin);
    },
  }),
  route({
    method: "PUT",
    path: "/projects/:id/pipeline_schedules/:pipeline_schedule_id",
    summary: "Update a pipeline schedule",
    authorization: { permissions: ["update_pipeline_schedule"], boundaryType: "project" },
    params: oneSchedule.extend(scheduleFields.partial().shape),
    returns: scheduleSchema,
    example: { active: false },
    handle: async ({ db, place, params, now, origin }) => {
      requireAny(params, ...scheduleFields.keyof().options);
      const { description, ref, cron, cron_timezone: cronTimezone, active } = params;
      const changes = { description, ref, cron, cronTimezone, active };
      return scheduleJson(await updateSchedule(db, place.id, params.pipeline_schedule_id, changes, now), origin);
    },
  }),
  route({
    method: "POST",
    path: "/projects/:id/pipeline_schedules/:pipeline_schedule_id/play",
    summary: "Run a pipeline schedule now",
    authorization: { permissions: ["play_pipeline_schedule"], boundaryType: "project" },
    params: oneSchedule,
    returns: z.object({ message: z.string() }),
    handle: async ({ db, place, params, now }) => {
      const { ref } = await getSchedule(db, place.id, params.pipeline_schedule_id);
      await createPipeline(db, place.id, { ref, source: "schedule" }, now);
      return { message: "201 Created" };
    },
  }),
  route({
    method: "DELETE",
    path: "/projects/:id/pipeline_schedules/:pipeline_schedule_id",
    summary: "Delete a pipeline schedule",
    authorization: { permissions: ["delete_pipeline_schedule"], boundaryType: "project" },
    params: oneSchedule,
    handle: ({ db, place, params }) => deleteSchedule(db, place.id, params.pipeline_schedule_id),
  }),
];
