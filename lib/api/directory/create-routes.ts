import { z } from "zod";
import { forPages, signedIn } from "@/lib/api/pages/page-route";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { createPlace, type NewPlace } from "@/lib/directory/create-place";
import { blankAsAbsent } from "@/lib/errors/fields";
import { type PlaceJson, placeJson, placeSchema } from "./json";
import { placeUnderLock, underLock } from "./locked-change";
import { placeDetails, slug } from "./params";

export interface DirectoryView {
  readonly mayCreateTopLevel: boolean;
}

const creating = { base: "/api/v1", method: "POST", returns: placeSchema, example: { path: "tools" } } as const;
const newPlace = z.strictObject({ path: slug, ...placeDetails });
const parent = z.union([z.string(), z.int()]).describe("A group's id or full path.");

function create(context: RequestContext, place: NewPlace): Promise<PlaceJson> {
  const { db, boundary, user, actor } = context;
  return underLock(db, false, async (tx) => {
    const own = boundary.type === "user" ? { person: user } : "top";
    const home = "id" in boundary ? { group: await placeUnderLock(tx, context, `create_${place.type}`) } : own;
    return placeJson(await createPlace(tx, user, home, place, actor));
  });
}

export const createRoutes: Route[] = [
  route({
    ...creating,
    path: "/projects",
    summary: "Create a project",
    authorization: {
      permissions: ["create_project"],
      boundaries: [{ boundaryType: "group", boundaryParam: "parent" }, { boundaryType: "user" }],
    },
    params: newPlace.extend({ parent: blankAsAbsent(parent) }),
    handle: (context) => create(context, { ...context.params, type: "project" }),
  }),
  route({
    ...creating,
    path: "/groups",
    summary: "Create a subgroup",
    authorization: { permissions: ["create_group"], boundaryType: "group", boundaryParam: "parent" },
    params: newPlace.extend({ parent }),
    example: { parent: "acme", path: "tools" },
    handle: (context) => create(context, { ...context.params, type: "group" }),
  }),
  route({
    ...creating,
    path: "/admin/groups",
    summary: "Create a top-level group",
    // Not for everyone: a group's owner can add anybody to it, and then review that person's wide tokens.
    authorization: { permissions: ["create_top_level_group"], boundaryType: "instance" },
    params: newPlace,
    handle: (context) => create(context, { ...context.params, type: "group" }),
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/directory",
    summary: "Show whether you may make top-level groups",
    authorization: signedIn,
    handle: ({ check }): DirectoryView => ({
      mayCreateTopLevel: check(["create_top_level_group"], { type: "instance" }).allowed,
    }),
  }),
];
