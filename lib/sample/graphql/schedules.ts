import { GraphQLBoolean, GraphQLString } from "graphql";
import { z } from "zod";
import { connection } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, type Fields, flag, idOf, objectType, plain, text, time } from "@/lib/api/graphql/define/fields";
import { enumOf, optional, required } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import type { Place } from "@/lib/directory/places";
import type { Profile } from "@/lib/directory/profiles";
import { scheduleFields } from "@/lib/sample/schedules/fields";
import { createSchedule, listSchedules, type Schedule } from "@/lib/sample/schedules/schedules";
import { type InProject, inProject } from "./homes";
import { userType } from "./people";
import { onProjectPath, projectPath } from "./project-path";

const STATUSES = ["active", "inactive"] as const;
const readSchedule = granularScope({ permissions: ["read_pipeline_schedule"], ...AT.project });
const rules = scheduleFields.shape;

const scheduleType = objectType<InProject<Schedule>>({
  name: "PipelineSchedule",
  description: "Read pipeline schedules",
  directive: readSchedule,
  fields: () => ({
    id: idOf("Ci::PipelineSchedule"),
    description: text((schedule) => schedule.description),
    ref: text((schedule) => schedule.ref),
    cron: text((schedule) => schedule.cron),
    cronTimezone: text((schedule) => schedule.cronTimezone),
    active: flag((schedule) => schedule.active),
    owner: plain<Profile>(userType)((schedule) => schedule.owner),
    createdAt: time((schedule) => schedule.createdAt),
    updatedAt: time((schedule) => schedule.updatedAt),
  }),
});

export const projectSchedulesField: Field<Place> = connection(scheduleType, {
  description: "List a project's pipeline schedules",
  directive: readSchedule,
  args: { status: optional(enumOf("PipelineScheduleStatus", STATUSES), z.enum(STATUSES)) },
  resolve: async (project: Place, { status: scope, ...page }, { db }) =>
    (await listSchedules(db, project.id, { ...page, scope })).map(inProject(project)),
});

export const scheduleMutations: Fields<unknown> = {
  pipelineScheduleCreate: mutation({
    name: "PipelineScheduleCreate",
    description: "Create a pipeline schedule",
    directive: onProjectPath("create_pipeline_schedule"),
    input: {
      projectPath,
      description: required(GraphQLString, rules.description),
      ref: required(GraphQLString, rules.ref),
      cron: required(GraphQLString, rules.cron),
      cronTimezone: optional(GraphQLString, rules.cron_timezone),
      active: optional(GraphQLBoolean, rules.active),
    },
    payload: { pipelineSchedule: scheduleType },
    run: async ({ projectPath: _, ...fields }, { db, place, user, now }) => ({
      pipelineSchedule: inProject(place)(await createSchedule(db, place.id, user, fields, now)),
    }),
  }),
};
