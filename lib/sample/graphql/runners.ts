import { GraphQLBoolean, GraphQLString } from "graphql";
import { z } from "zod";
import { connection } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import {
  type Field,
  type Fields,
  field,
  flag,
  idOf,
  objectType,
  plain,
  text,
  time,
} from "@/lib/api/graphql/define/fields";
import { locatableId, rowIdOf } from "@/lib/api/graphql/define/global-id";
import { enumOf, listOf, optional, required } from "@/lib/api/graphql/define/inputs";
import type { Place } from "@/lib/directory/places";
import { found } from "@/lib/errors/app-error";
import type { PlaceType } from "@/lib/policy/types";
import { runnerFields } from "@/lib/sample/runners/fields";
import { getRunner, listRunners, type Runner, type RunnersAmong, runnerBoundary } from "@/lib/sample/runners/runners";
import { type Homed, homedAt, withHomes } from "./homes";

const MODEL = "Ci::Runner";
const LEVELS = ["project", "group", "instance"] as const;
const levelEnum = enumOf("CiRunnerType", LEVELS, (level) => `${level.toUpperCase()}_TYPE`);
export const runnerLevel = [levelEnum, z.enum(LEVELS)] as const;

const permissions = ["read_runner"] as const;
const atItsHome = granularScope({ permissions, boundaries: [AT.project, AT.group, AT.instance] });

export const runnerType = objectType<Homed<Runner>>({
  name: "CiRunner",
  description: "Read runners",
  directive: atItsHome,
  fields: () => ({
    id: idOf(MODEL),
    description: text((runner) => runner.description),
    runnerType: plain<string>(levelEnum)((runner) => runner.level),
    paused: flag((runner) => runner.paused),
    runUntagged: flag((runner) => runner.runUntagged),
    tagList: plain<string[]>(listOf(GraphQLString))((runner) => runner.tags),
    createdAt: time((runner) => runner.createdAt),
  }),
});

function runnersField<Source>(
  description: string,
  type: PlaceType | "instance",
  among: (source: Source) => RunnersAmong,
): Field<Source> {
  return connection(runnerType, {
    description,
    directive: granularScope({ permissions, ...AT[type] }),
    args: {
      type: optional(...runnerLevel),
      paused: optional(GraphQLBoolean, z.boolean()),
      tagList: optional(listOf(GraphQLString), runnerFields.shape.tag_list),
    },
    async resolve(source: Source, { type: level, tagList: tags, ...filter }, context) {
      const runners = await listRunners(context.db, context, among(source), { ...filter, level, tags });
      return withHomes(context.execution, runners);
    },
  });
}

export const placeRunnersField = (type: PlaceType): Field<Place> =>
  runnersField(`List a ${type}'s runners`, type, (place: Place) => place);

const runnerId = locatableId(MODEL, async (execution, id) => {
  const home = await runnerBoundary(execution.request.db, id);
  return home && homedAt("id" in home ? await execution.place(home.id) : home, {});
});

export const runnerQueries: Fields<unknown> = {
  runner: field(runnerType, {
    description: "Show a runner",
    directive: atItsHome,
    queries: true,
    args: { id: required(runnerId.type, z.string()) },
    resolve: async (_, { id }, { db, boundary }) =>
      homedAt(boundary, await getRunner(db, boundary, found(rowIdOf(MODEL, id)))),
  }),
  runners: runnersField("List the instance's runners, and all others that you may read", "instance", () => "all"),
};
