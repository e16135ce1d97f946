import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import type { PlaceRow } from "@/lib/db/schema/directory";
import type { Label } from "@/lib/db/schema/sample-planning";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import type { PlaceType } from "@/lib/policy/types";
import { inPlace, requireAny, search } from "@/lib/sample/params";
import { color, labelDescription } from "./fields";
import { labelName } from "./label-name";
import { createLabel, deleteLabel, getLabel, listLabels, updateLabel } from "./labels";

const labelSchema = z.object({
  id: z.int(),
  name: z.string(),
  color: z.string(),
  description: z.string(),
  is_project_label: z.boolean(),
});
type LabelJson = z.output<typeof labelSchema>;

function labelJson({ id, name, color, description, placeId }: Label, place: PlaceRow): LabelJson {
  return { id, name, color, description, is_project_label: place.type === "project" && placeId === place.id };
}

const oneLabel = inPlace.extend({ label_id: z.string().describe("An id or a name.") });
const changes = inPlace.extend({
  new_name: labelName.optional(),
  color: color.optional(),
  description: labelDescription,
});

async function update(
  { db, place }: RequestContext,
  idOrName: string,
  params: z.output<typeof changes>,
): Promise<LabelJson> {
  requireAny(params, "new_name", "color", "description");
  return labelJson(await updateLabel(db, place, idOrName, { ...params, name: params.new_name }), place);
}

const routesFor = (type: PlaceType): Route[] => [
  route({
    method: "GET",
    path: `/${type}s/:id/labels`,
    summary: `List a ${type}'s labels`,
    authorization: { permissions: ["read_label"], boundaryType: type },
    params: inPlace.extend({ ...paging.shape, search, include_ancestor_groups: blankAsAbsent(boolean) }),
    returns: z.array(labelSchema),
    handle: async (context) => {
      const { db, place, params } = context;
      return (await listLabels(db, context, place, params)).map((label) => labelJson(label, place));
    },
  }),
  route({
    method: "GET",
    path: `/${type}s/:id/labels/:label_id`,
    summary: `Show a ${type}'s label`,
    authorization: { permissions: ["read_label"], boundaryType: type },
    params: oneLabel,
    returns: labelSchema,
    handle: async (context) =>
      labelJson(await getLabel(context.db, context, context.place, context.params.label_id), context.place),
  }),
  route({
    method: "POST",
    path: `/${type}s/:id/labels`,
    summary: `Create a ${type} label`,
    authorization: { permissions: ["create_label"], boundaryType: type },
    params: inPlace.extend({ name: labelName, color, description: labelDescription }),
    returns: labelSchema,
    example: { name: "urgent", color: "#dc143c" },
    handle: async ({ db, place, params }) => labelJson(await createLabel(db, place, params), place),
  }),
  route({
    method: "PUT",
    path: `/${type}s/:id/labels/:label_id`,
    summary: `Update a ${type} label`,
    authorization: { permissions: ["update_label"], boundaryType: type },
    params: changes.extend(oneLabel.shape),
    returns: labelSchema,
    example: { color: "#108548" },
    handle: (context) => update(context, context.params.label_id, context.params),
  }),
  // The older form, which python-gitlab sends.
  route({
    method: "PUT",
    path: `/${type}s/:id/labels`,
    summary: `Update a ${type} label by name`,
    authorization: { permissions: ["update_label"], boundaryType: type },
    params: changes.extend({ name: labelName }),
    returns: labelSchema,
    example: { name: "bug", color: "#108548" },
    handle: (context) => update(context, context.params.name, context.params),
  }),
  route({
    method: "DELETE",
    path: `/${type}s/:id/labels/:label_id`,
    summary: `Delete a ${type} label`,
    authorization: { permissions: ["delete_label"], boundaryType: type },
    params: oneLabel,
    handle: ({ db, place, params }) => deleteLabel(db, place, params.label_id),
  }),
];

export const labelRoutes: Route[] = [...routesFor("project"), ...routesFor("group")];
