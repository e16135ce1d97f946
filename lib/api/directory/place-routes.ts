import { and } from "drizzle-orm";
import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { places } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";
import { listPlaces } from "@/lib/directory/places";
import { updatePlace } from "@/lib/directory/update-place";
import { isMoreVisible } from "@/lib/directory/visibility";
import { blankAsAbsent } from "@/lib/errors/fields";
import type { PlaceType } from "@/lib/policy/types";
import { managedPlaceJson, placeDetailJson, placeDetailSchema, placeJson, placeSchema } from "./json";
import { placeUnderLock, refuseToTokens, underLock } from "./locked-change";
import { inPlace, placeDetails, search, slug } from "./params";

const base = "/api/v1";
const abilities = {
  project: z.enum(["update_project"]),
  group: z.enum(["update_group", "create_group", "create_project"]),
};

export const placeRoutes = (type: PlaceType): Route[] => [
  route({
    base,
    method: "GET",
    path: `/${type}s`,
    summary: `List the directory's ${type}s`,
    authorization: { permissions: [`read_${type}`], eachRow: type },
    params: paging.extend({ search, can: blankAsAbsent(abilities[type]).describe("Only where you may do this.") }),
    returns: z.array(placeSchema),
    handle: async ({ db, viewer, permitted, params }) => {
      const allowed = permitted(type, [`read_${type}`, ...(params.can ? [params.can] : [])]);
      const where = and(allowed, containing(params.search, places.fullPath, places.name));
      return (await listPlaces(db, viewer?.id ?? null, where, params)).map(
        params.can === `update_${type}` ? managedPlaceJson : placeJson,
      );
    },
  }),
  route({
    base,
    method: "GET",
    path: `/${type}s/:id`,
    summary: `Show a ${type} in the directory`,
    authorization: { permissions: [`read_${type}`], boundaryType: type },
    params: inPlace.loose(),
    returns: placeDetailSchema,
    handle: placeDetailJson,
  }),
  route({
    base,
    method: "PATCH",
    path: `/${type}s/:id`,
    summary: `Rename a ${type}, or change its visibility`,
    authorization: { permissions: [`update_${type}`], boundaryType: type },
    params: inPlace.extend({ path: slug.optional(), ...placeDetails }),
    returns: placeSchema,
    example: { name: "Platform" },
    handle: (context) =>
      underLock(context.db, false, async (tx) => {
        const { user, params, actor } = context;
        const place = await placeUnderLock(tx, context, `update_${type}`);
        if (params.visibility && isMoreVisible(params.visibility, place.visibility))
          refuseToTokens(context, `open a ${type} to more people and their tokens`, "visibility");
        return placeJson(await updatePlace(tx, user, place, params, actor));
      }),
  }),
];
