import { z } from "zod";
import { always } from "@/lib/api/calls/further-needs";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { updatePlace } from "@/lib/directory/update-place";
import { blankAsAbsent, boolean, wholeNumber } from "@/lib/errors/fields";
import { description, inPlace, requireAny, search, sortDirection, title, visibility } from "@/lib/sample/params";
import { childrenOf, descendantsOf, filterPlaces } from "./filter-places";
import { groupJson, groupSchema, projectJson, projectSchema } from "./json";

const filter = paging.extend({
  search,
  visibility: blankAsAbsent(visibility),
  membership: blankAsAbsent(boolean),
  owned: blankAsAbsent(boolean),
  min_access_level: blankAsAbsent(wholeNumber),
  order_by: blankAsAbsent(z.enum(["id", "name", "path", "created_at"])),
  sort: sortDirection,
});

const changes = inPlace.extend({
  name: title.optional(),
  path: title.optional(),
  description: description(2000),
  visibility: visibility.optional(),
});

export const placeRoutes: Route[] = [
  route({
    method: "GET",
    path: "/projects",
    summary: "List projects",
    authorization: { permissions: ["read_project"], eachRow: "project" },
    params: filter,
    returns: z.array(projectSchema),
    handle: async ({ db, viewer, permitted, params, origin }) => {
      const page = await filterPlaces(db, viewer?.id ?? null, [permitted("project", ["read_project"])], params);
      return page.map((project) => projectJson(project, origin));
    },
  }),
  route({
    method: "GET",
    path: "/projects/:id",
    summary: "Show a project",
    authorization: { permissions: ["read_project"], boundaryType: "project" },
    params: inPlace,
    returns: projectSchema,
    handle: ({ place, origin }) => projectJson(place, origin),
  }),
  route({
    method: "PUT",
    path: "/projects/:id",
    summary: "Update a project",
    authorization: { permissions: ["update_project"], boundaryType: "project" },
    params: changes,
    returns: projectSchema,
    example: { description: "The public API" },
    handle: async ({ db, user, place, params, actor, origin }) => {
      requireAny(params, "name", "path", "description", "visibility");
      return projectJson(await updatePlace(db, user, place, params, actor), origin);
    },
  }),
  route({
    method: "GET",
    path: "/groups",
    summary: "List groups",
    authorization: { permissions: ["read_group"], eachRow: "group" },
    params: filter.extend({ top_level_only: blankAsAbsent(boolean) }),
    returns: z.array(groupSchema),
    handle: async ({ db, viewer, permitted, params, origin }) => {
      const page = await filterPlaces(db, viewer?.id ?? null, [permitted("group", ["read_group"])], params);
      return page.map((group) => groupJson(group, origin));
    },
  }),
  route({
    method: "GET",
    path: "/groups/:id",
    summary: "Show a group",
    authorization: { permissions: ["read_group"], boundaryType: "group" },
    params: inPlace,
    returns: groupSchema,
    handle: ({ place, origin }) => groupJson(place, origin),
  }),
  route({
    method: "PUT",
    path: "/groups/:id",
    summary: "Update a group",
    authorization: { permissions: ["update_group"], boundaryType: "group" },
    params: changes,
    returns: groupSchema,
    example: { description: "The platform team" },
    handle: async ({ db, user, place, params, actor, origin }) => {
      requireAny(params, "name", "path", "description", "visibility");
      return groupJson(await updatePlace(db, user, place, params, actor), origin);
    },
  }),
  route({
    method: "GET",
    path: "/groups/:id/subgroups",
    summary: "List a group's subgroups",
    furtherNeeds: always({ permissions: ["read_group"], inside: "group", purpose: "to show them" }),
    authorization: { permissions: ["read_group"], boundaryType: "group" },
    params: inPlace.extend(filter.shape),
    returns: z.array(groupSchema),
    handle: async ({ db, viewer, place, permitted, params, origin }) => {
      const readable = permitted("group", ["read_group"]);
      const page = await filterPlaces(db, viewer?.id ?? null, [readable, childrenOf(place.id)], params);
      return page.map((group) => groupJson(group, origin));
    },
  }),
  route({
    method: "GET",
    path: "/groups/:id/projects",
    summary: "List a group's projects",
    furtherNeeds: always({ permissions: ["read_project"], inside: "project", purpose: "to show them" }),
    authorization: { permissions: ["read_group"], boundaryType: "group" },
    params: inPlace.extend({ ...filter.shape, include_subgroups: blankAsAbsent(boolean) }),
    returns: z.array(projectSchema),
    handle: async ({ db, viewer, place, permitted, params, origin }) => {
      const inside = params.include_subgroups ? descendantsOf(place.id) : childrenOf(place.id);
      const page = await filterPlaces(db, viewer?.id ?? null, [permitted("project", ["read_project"]), inside], params);
      return page.map((project) => projectJson(project, origin));
    },
  }),
];
