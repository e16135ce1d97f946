import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import { inPlace, requireAny, rowId, search, sortDirection } from "@/lib/sample/params";
import { issueFields } from "./fields";
import { issueNeeds } from "./further-needs";
import { getIssue, listIssues } from "./issues";
import { issueJson, issueSchema } from "./json";
import { createIssue, deleteIssue, updateIssue } from "./write-issues";

const { labels } = issueFields.shape;
const oneIssue = inPlace.extend({ issue_iid: rowId });
const changes = issueFields.partial().extend({
  add_labels: labels,
  remove_labels: labels,
  state_event: blankAsAbsent(z.enum(["close", "reopen"])),
});

export const issueRoutes: Route[] = [
  route({
    method: "GET",
    path: "/projects/:id/issues",
    summary: "List a project's issues",
    authorization: { permissions: ["read_issue"], boundaryType: "project" },
    params: inPlace.extend({
      ...paging.shape,
      state: blankAsAbsent(z.enum(["opened", "closed", "all"])),
      labels,
      search,
      confidential: blankAsAbsent(boolean),
      order_by: blankAsAbsent(z.enum(["created_at", "updated_at"])),
      sort: sortDirection,
    }),
    returns: z.array(issueSchema),
    handle: async (context) => {
      const { db, place, params, origin } = context;
      return (await listIssues(db, context, place, params)).map((issue) => issueJson(issue, origin));
    },
  }),
  route({
    method: "GET",
    path: "/projects/:id/issues/:issue_iid",
    summary: "Show an issue",
    furtherNeeds: issueNeeds("issue_iid"),
    authorization: { permissions: ["read_issue"], boundaryType: "project" },
    params: oneIssue,
    returns: issueSchema,
    handle: async (context) =>
      issueJson(await getIssue(context.db, context, context.place, context.params.issue_iid), context.origin),
  }),
  route({
    method: "POST",
    path: "/projects/:id/issues",
    summary: "Open an issue",
    furtherNeeds: issueNeeds("labels"),
    authorization: { permissions: ["create_issue"], boundaryType: "project" },
    params: inPlace.extend(issueFields.shape),
    returns: issueSchema,
    example: { title: "The build is slow" },
    handle: async (context) => issueJson(await createIssue(context, context.params), context.origin),
  }),
  route({
    method: "PUT",
    path: "/projects/:id/issues/:issue_iid",
    summary: "Update, close or reopen an issue",
    furtherNeeds: issueNeeds("issue_iid", "labels", "add_labels"),
    authorization: { permissions: ["update_issue"], boundaryType: "project" },
    params: oneIssue.extend(changes.shape),
    returns: issueSchema,
    example: { state_event: "close" },
    handle: async (context) => {
      requireAny(context.params, ...changes.keyof().options);
      return issueJson(await updateIssue(context, context.params.issue_iid, context.params), context.origin);
    },
  }),
  route({
    method: "DELETE",
    path: "/projects/:id/issues/:issue_iid",
    summary: "Delete an issue",
    furtherNeeds: issueNeeds("issue_iid"),
    authorization: { permissions: ["delete_issue"], boundaryType: "project" },
    params: oneIssue,
    handle: (context) => deleteIssue(context, context.params.issue_iid),
  }),
];
