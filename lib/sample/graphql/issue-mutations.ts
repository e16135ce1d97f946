import { GraphQLBoolean, GraphQLString } from "graphql";
import { z } from "zod";
import type { Fields } from "@/lib/api/graphql/define/fields";
import { enumOf, listOf, optional, required } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import { issueFields } from "@/lib/sample/issues/fields";
import { issueNeeds } from "@/lib/sample/issues/further-needs";
import { createIssue, updateIssue } from "@/lib/sample/issues/write-issues";
import { requireAny, rowId } from "@/lib/sample/params";
import { inProject } from "./homes";
import { issueType } from "./issues";
import { onProjectPath, projectPath } from "./project-path";

const EVENTS = ["close", "reopen"] as const;
const rules = issueFields.shape;

const shared = {
  projectPath,
  description: optional(GraphQLString, rules.description),
  confidential: optional(GraphQLBoolean, rules.confidential),
  labels: optional(listOf(GraphQLString), rules.labels),
};

export const issueMutations: Fields<unknown> = {
  createIssue: mutation({
    name: "CreateIssue",
    description: "Open an issue",
    directive: onProjectPath("create_issue"),
    furtherNeeds: issueNeeds("labels"),
    input: { ...shared, title: required(GraphQLString, rules.title) },
    payload: { issue: issueType },
    run: async (input, context) => ({ issue: inProject(context.place)(await createIssue(context, input)) }),
  }),
  updateIssue: mutation({
    name: "UpdateIssue",
    description: "Update, close or reopen an issue",
    directive: onProjectPath("update_issue"),
    furtherNeeds: issueNeeds("iid", "labels"),
    input: {
      ...shared,
      iid: required(GraphQLString, rowId),
      title: optional(GraphQLString, rules.title),
      stateEvent: optional(enumOf("IssueStateEvent", EVENTS), z.enum(EVENTS)),
    },
    payload: { issue: issueType },
    async run(input, context) {
      requireAny(input, "title", "description", "confidential", "labels", "stateEvent");
      const issue = await updateIssue(context, input.iid, { ...input, state_event: input.stateEvent });
      return { issue: inProject(context.place)(issue) };
    },
  }),
};
