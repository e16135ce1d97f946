import { GraphQLBoolean, type GraphQLObjectType, GraphQLString } from "graphql";
import { z } from "zod";
import { connection } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Fields, field, flag, idOf, int, objectType, plain, text, time } from "@/lib/api/graphql/define/fields";
import { locatableId } from "@/lib/api/graphql/define/global-id";
import { enumOf, listOf, optional, required } from "@/lib/api/graphql/define/inputs";
import { userPermissions } from "@/lib/api/graphql/define/user-permissions";
import { ISSUE_SORTS } from "@/lib/db/schema/sample-preferences";
import type { Place } from "@/lib/directory/places";
import type { Profile } from "@/lib/directory/profiles";
import { found } from "@/lib/errors/app-error";
import { issueFields } from "@/lib/sample/issues/fields";
import { issueNeeds } from "@/lib/sample/issues/further-needs";
import { findIssueById, getIssue, type Issue, listIssues, projectIdOfIssue } from "@/lib/sample/issues/issues";
import { rowId, search } from "@/lib/sample/params";
import { type InProject, inProject, projectOnly } from "./homes";
import { issueLabelsField } from "./labels";
import { issueSortEnum, userType } from "./people";
import { projectType } from "./places";

const STATES = ["opened", "closed", "all"] as const;

export const issueType: GraphQLObjectType = objectType<InProject<Issue>>({
  name: "Issue",
  description: "Read issues",
  directive: granularScope({ permissions: ["read_issue"], ...AT.project }),
  fields: () => ({
    id: idOf("Issue"),
    iid: text((issue) => String(issue.iid)),
    projectId: int((issue) => issue.projectId),
    title: text((issue) => issue.title),
    description: text((issue) => issue.description),
    state: plain<string>(enumOf("IssueState", ["opened", "closed"], String))((issue) =>
      issue.closedAt ? "closed" : "opened",
    ),
    confidential: flag((issue) => issue.confidential),
    createdAt: time((issue) => issue.createdAt),
    updatedAt: time((issue) => issue.updatedAt),
    closedAt: time((issue) => issue.closedAt),
    author: plain<Profile>(userType)((issue) => issue.author),
    labels: issueLabelsField,
    project: plain<Place>(projectType)((issue) => issue.project),
    userPermissions: userPermissions(
      "IssuePermissions",
      { readIssue: "read_issue", updateIssue: "update_issue", deleteIssue: "delete_issue" },
      (issue) => issue.project,
    ),
  }),
});

/** A confidential issue that the caller may not see has no boundary either, or the refusal would show that it exists. */
const issueId = locatableId("Issue", async (execution, id) => {
  const { db } = execution.request;
  const home = await projectOnly(execution, await projectIdOfIssue(db, id));
  const issue = home && (await findIssueById(db, execution.contextAt(home.project), home.project, id));
  return issue && { ...issue, ...home };
});

export const issueQueries: Fields<unknown> = {
  issue: field(issueType, {
    description: "Show an issue",
    furtherNeeds: issueNeeds("id"),
    queries: true,
    args: { id: required(issueId.type, z.string()) },
    resolve: async (_, { id }, { execution }) => found(await issueId.locate(execution, id)),
  }),
};

export const projectIssueFields = (): Fields<Place> => ({
  issue: field(issueType, {
    queries: true,
    args: { iid: required(GraphQLString, rowId) },
    furtherNeeds: issueNeeds("iid"),
    resolve: async (project, { iid }, context) => inProject(project)(await getIssue(context.db, context, project, iid)),
  }),
  issues: connection(issueType, {
    args: {
      state: optional(enumOf("IssuableState", STATES, String), z.enum(STATES)),
      search: optional(GraphQLString, search),
      labelName: optional(listOf(GraphQLString), issueFields.shape.labels),
      confidential: optional(GraphQLBoolean, z.boolean()),
      sort: optional(issueSortEnum, z.enum(ISSUE_SORTS)),
    },
    async resolve(project, { labelName: labels, sort = "created_desc", ...filter }, context) {
      const order_by = sort.startsWith("updated") ? "updated_at" : "created_at";
      const ordered = { ...filter, labels, order_by, sort: sort.endsWith("asc") ? "asc" : "desc" } as const;
      return (await listIssues(context.db, context, project, ordered)).map(inProject(project));
    },
  }),
});
