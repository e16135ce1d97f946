import { GraphQLBoolean, GraphQLID, type GraphQLObjectType, GraphQLString } from "graphql";
import { z } from "zod";
import { connection } from "@/lib/api/graphql/define/connection";
import { granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, type Fields, field, objectType } from "@/lib/api/graphql/define/fields";
import { optional, required } from "@/lib/api/graphql/define/inputs";
import { userPermissions } from "@/lib/api/graphql/define/user-permissions";
import { typeOperation } from "@/lib/api/graphql/enforce/operation-of";
import type { Place } from "@/lib/directory/places";
import type { PlaceType } from "@/lib/policy/types";
import { search } from "@/lib/sample/params";
import { childrenOf, descendantsOf, filterPlaces } from "@/lib/sample/places/filter-places";
import { projectIssueFields } from "./issues";
import { projectJobsField } from "./jobs";
import { languagesField } from "./languages";
import { groupMembersField, projectMembersField } from "./members";
import { projectPipelinesField } from "./pipelines";
import { placeFields } from "./place-fields";
import { projectSchedulesField } from "./schedules";
import { snippetsField } from "./snippets";

const parentField = (): Field<Place> =>
  field(groupType, {
    resolve: ({ parentId }: Place, _, { execution }) => (parentId === null ? null : execution.place(parentId)),
  });

export const projectType: GraphQLObjectType = objectType<Place>({
  name: "Project",
  description: "Read a project's own fields",
  directive: granularScope({ permissions: ["read_project"], boundaryType: "project", boundary: "itself" }),
  fields: () => ({
    ...placeFields("project"),
    ...projectIssueFields(),
    group: parentField(),
    projectMembers: projectMembersField,
    pipelines: projectPipelinesField(),
    jobs: projectJobsField(),
    pipelineSchedules: projectSchedulesField,
    snippets: snippetsField("project"),
    languages: languagesField,
    userPermissions: userPermissions(
      "ProjectPermissions",
      { readProject: "read_project", createIssue: "create_issue", createLabel: "create_label" },
      (project) => project,
    ),
  }),
});

const groupType: GraphQLObjectType = objectType<Place>({
  name: "Group",
  description: "Read a group's own fields",
  directive: granularScope({ permissions: ["read_group"], boundaryType: "group", boundary: "itself" }),
  fields: () => ({
    ...placeFields("group"),
    parent: parentField(),
    groupMembers: groupMembersField,
    projects: connection(projectType, {
      args: { search: optional(GraphQLString, search), includeSubgroups: optional(GraphQLBoolean, z.boolean()) },
      resolve(group, { includeSubgroups, ...filter }, { db, viewer, execution }) {
        // At the group, so that the log knows where the rows lie.
        const { permitted } = execution.contextAt(group, typeOperation("Project"));
        const inside = (includeSubgroups ? descendantsOf : childrenOf)(group.id);
        return filterPlaces(db, viewer?.id ?? null, [permitted("project", ["read_project"]), inside], filter);
      },
    }),
    userPermissions: userPermissions(
      "GroupPermissions",
      { readGroup: "read_group", createLabel: "create_label" },
      (group) => group,
    ),
  }),
});

const entryPoint = (type: PlaceType, returned: GraphQLObjectType): Field<unknown> =>
  field(returned, {
    description: `Find a ${type} by its path`,
    directive: granularScope({
      permissions: [`read_${type}`],
      boundaryType: type,
      boundaryArgument: "fullPath",
      traversal: true,
    }),
    args: { fullPath: required(GraphQLID, z.string()) },
    resolve: (_, __, { place }) => place,
  });

export const placeQueries: Fields<unknown> = {
  project: entryPoint("project", projectType),
  group: entryPoint("group", groupType),
};
