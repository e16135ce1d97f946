import { GraphQLBoolean, GraphQLString } from "graphql";
import { z } from "zod";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import type { Fields } from "@/lib/api/graphql/define/fields";
import { listOf, optional, required } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import { groupId, projectId } from "@/lib/api/graphql/define/place-ids";
import { badField } from "@/lib/errors/refusals";
import { runnerFields } from "@/lib/sample/runners/fields";
import { createRunner } from "@/lib/sample/runners/runners";
import { homedAt } from "./homes";
import { runnerLevel, runnerType } from "./runners";

const rules = runnerFields.shape;

export const runnerMutations: Fields<unknown> = {
  runnerCreate: mutation({
    name: "RunnerCreate",
    description: "Create a runner for a project, a group or the instance",
    directive: granularScope({
      permissions: ["create_runner"],
      boundaries: [
        { boundaryType: "project", boundaryArgument: "projectId" },
        { boundaryType: "group", boundaryArgument: "groupId" },
        AT.instance,
      ],
    }),
    input: {
      runnerType: required(...runnerLevel),
      projectId: optional(projectId.type, z.string()),
      groupId: optional(groupId.type, z.string()),
      description: optional(GraphQLString, rules.description),
      paused: optional(GraphQLBoolean, rules.paused),
      runUntagged: optional(GraphQLBoolean, rules.run_untagged),
      tagList: optional(listOf(GraphQLString), rules.tag_list),
    },
    payload: { runner: runnerType },
    async run({ runnerType: level, description, paused, runUntagged, tagList: tags }, { db, boundary, now }) {
      if (level !== boundary.type) {
        throw badField(
          "runnerType",
          "does not fit: PROJECT_TYPE takes projectId, GROUP_TYPE takes only groupId, and INSTANCE_TYPE takes neither",
        );
      }
      const runner = await createRunner(db, boundary, { description, paused, runUntagged, tags }, now);
      return { runner: homedAt(boundary, runner) };
    },
  }),
};
