import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { VARIABLE_TYPES } from "@/lib/db/schema/sample-ci";
import { blankAsAbsent } from "@/lib/errors/fields";
import { inPlace, rowId, title } from "@/lib/sample/params";
import { variableJson, variableSchema } from "./json";
import { getSchedule } from "./schedules";
import { createVariable, deleteVariable, getVariable, updateVariable } from "./variables";

const path = "/projects/:id/pipeline_schedules/:pipeline_schedule_id/variables";

const oneVariable = inPlace.extend({ pipeline_schedule_id: rowId, key: z.string() });
const fields = oneVariable.extend({
  value: z.string().max(10_000),
  variable_type: blankAsAbsent(z.enum(VARIABLE_TYPES)),
});

export const scheduleVariableRoutes: Route[] = [
  route({
    method: "GET",
    path: `${path}/:key`,
    summary: "Show a schedule's variable",
    authorization: { permissions: ["read_pipeline_schedule_variable"], boundaryType: "project" },
    params: oneVariable,
    returns: variableSchema,
    example: { key: "TARGET" },
    handle: async ({ db, place, params }) =>
      variableJson(await getVariable(db, await getSchedule(db, place.id, params.pipeline_schedule_id), params.key)),
  }),
  route({
    method: "POST",
    path,
    summary: "Add a variable to a schedule",
    authorization: { permissions: ["create_pipeline_schedule_variable"], boundaryType: "project" },
    params: fields.extend({ key: title.regex(/^\w*$/, "may hold only letters, digits and _") }),
    returns: variableSchema,
    example: { key: "REGION", value: "eu" },
    handle: async ({ db, place, params: { pipeline_schedule_id, key, value, variable_type } }) => {
      const schedule = await getSchedule(db, place.id, pipeline_schedule_id);
      return variableJson(await createVariable(db, schedule, { key, value, variableType: variable_type }));
    },
  }),
  route({
    method: "PUT",
    path: `${path}/:key`,
    summary: "Update a schedule's variable",
    authorization: { permissions: ["update_pipeline_schedule_variable"], boundaryType: "project" },
    params: fields,
    returns: variableSchema,
    example: { key: "TARGET", value: "production" },
    handle: async ({ db, place, params: { pipeline_schedule_id, key, value, variable_type } }) => {
      const schedule = await getSchedule(db, place.id, pipeline_schedule_id);
      return variableJson(await updateVariable(db, schedule, { key, value, variableType: variable_type }));
    },
  }),
  route({
    method: "DELETE",
    path: `${path}/:key`,
    summary: "Remove a variable from a schedule",
    authorization: { permissions: ["delete_pipeline_schedule_variable"], boundaryType: "project" },
    status: 202,
    params: oneVariable,
    returns: variableSchema.partial({ value: true }),
    example: { key: "TARGET" },
    handle: async ({ db, place, params, check }) => {
      const schedule = await getSchedule(db, place.id, params.pipeline_schedule_id);
      const { value, ...removed } = variableJson(await deleteVariable(db, schedule, params.key));
      // Deleting must not be a way to read a secret.
      return check(["read_pipeline_schedule_variable"]).allowed ? { ...removed, value } : removed;
    },
  }),
];
