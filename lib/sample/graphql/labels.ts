import { GraphQLBoolean, GraphQLID, GraphQLString } from "graphql";
import { z } from "zod";
import { connection, pageOf } from "@/lib/api/graphql/define/connection";
import { AT, granularScope } from "@/lib/api/graphql/define/directive";
import { type Field, type Fields, idOf, objectType, text } from "@/lib/api/graphql/define/fields";
import { optional, required } from "@/lib/api/graphql/define/inputs";
import { mutation } from "@/lib/api/graphql/define/mutation";
import type { Label } from "@/lib/db/schema/sample-planning";
import type { Place } from "@/lib/directory/places";
import { badField } from "@/lib/errors/refusals";
import type { Issue } from "@/lib/sample/issues/issues";
import { color, DEFAULT_COLOR, labelDescription } from "@/lib/sample/labels/fields";
import { labelName } from "@/lib/sample/labels/label-name";
import { createLabel, labelsAmong, listLabels } from "@/lib/sample/labels/labels";
import { search } from "@/lib/sample/params";
import { type Homed, homedAt, type InProject, withHomes } from "./homes";

const labelType = objectType<Homed<Label>>({
  name: "Label",
  description: "Read labels",
  directive: granularScope({ permissions: ["read_label"], boundaries: [AT.project, AT.group] }),
  fields: () => ({
    id: idOf("Label"),
    title: text((label) => label.name),
    color: text((label) => label.color),
    description: text((label) => label.description),
  }),
});

export const placeLabelsField: Field<Place> = connection(labelType, {
  args: { searchTerm: optional(GraphQLString, search), includeAncestorGroups: optional(GraphQLBoolean, z.boolean()) },
  async resolve(place: Place, { searchTerm, includeAncestorGroups = false, ...page }, context) {
    const filter = { ...page, search: searchTerm, include_ancestor_groups: includeAncestorGroups };
    return withHomes(context.execution, await listLabels(context.db, context, place, filter));
  },
});

export const issueLabelsField: Field<InProject<Issue>> = connection(labelType, {
  queries: false,
  async resolve({ project, labelIds }: InProject<Issue>, page, context) {
    const loader = context.execution.loader(`labels of ${project.id}`, async (ids: readonly number[]) => {
      const labels = await labelsAmong(context.db, context, project, ids);
      const byId = new Map(labels.map((label) => [label.id, label]));
      return ids.map((id) => byId.get(id) ?? null);
    });
    const labels = (await Promise.all(labelIds.map((id) => loader.load(id)))).filter((label) => label !== null);
    labels.sort((a, b) => a.name.localeCompare(b.name, "en"));
    return withHomes(context.execution, pageOf(labels, page));
  },
});

export const labelMutations: Fields<unknown> = {
  labelCreate: mutation({
    name: "LabelCreate",
    description: "Create a project or group label",
    directive: granularScope({
      permissions: ["create_label"],
      boundaries: [
        { boundaryType: "project", boundaryArgument: "projectPath" },
        { boundaryType: "group", boundaryArgument: "groupPath" },
      ],
    }),
    input: {
      projectPath: optional(GraphQLID, z.string()),
      groupPath: optional(GraphQLID, z.string()),
      title: required(GraphQLString, labelName),
      color: optional(GraphQLString, color),
      description: optional(GraphQLString, labelDescription),
    },
    payload: { label: labelType },
    async run({ projectPath, groupPath, title: name, color = DEFAULT_COLOR, description }, { db, place }) {
      if (projectPath !== undefined && groupPath !== undefined)
        throw badField("groupPath", "cannot be sent with projectPath");
      return { label: homedAt(place, await createLabel(db, place, { name, color, description })) };
    },
  }),
};
