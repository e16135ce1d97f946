import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { VISIBILITIES } from "@/lib/db/schema/directory";
import { listPlaces, type Place } from "@/lib/directory/places";
import { blankAsAbsent, wholeNumber } from "@/lib/errors/fields";
import type { PlaceType } from "@/lib/policy/types";
import { reachedBy } from "@/lib/tokens/associations";

const placeSchema = z.object({ id: z.int(), name: z.string(), web_url: z.string(), visibility: z.enum(VISIBILITIES) });
const level = z.int().nullable();

export const associationsRoute: Route = route({
  method: "GET",
  path: "/personal_access_tokens/self/associations",
  summary: "List the groups and projects that the calling token reaches",
  authorization: { skip: { callers: "token", because: "Any token may learn where it works." } },
  params: paging.extend({ min_access_level: blankAsAbsent(wholeNumber.pipe(z.int().max(1000))) }),
  returns: z.object({
    groups: z.array(placeSchema.extend({ full_path: z.string(), parent_id: level, access_levels: level })),
    projects: z.array(
      placeSchema.extend({
        path: z.string(),
        path_with_namespace: z.string(),
        access_levels: z.object({ project_access_level: level }),
      }),
    ),
  }),
  handle: async ({ db, catalog, caller, params, now, origin }) => {
    const reached = async (type: PlaceType): Promise<readonly Place[]> =>
      caller.kind === "token"
        ? (await listPlaces(db, caller.user.id, reachedBy(catalog, caller, type, now, params.min_access_level), params))
            .items
        : [];
    const basics = ({ id, name, fullPath, visibility }: Place): z.output<typeof placeSchema> => ({
      id,
      name,
      visibility,
      web_url: `${origin}/${fullPath}`,
    });
    return {
      groups: (await reached("group")).map((group) => ({
        ...basics(group),
        full_path: group.fullPath,
        parent_id: group.parentId,
        access_levels: group.accessLevel,
      })),
      projects: (await reached("project")).map((project) => ({
        ...basics(project),
        path: project.fullPath.slice(project.fullPath.lastIndexOf("/") + 1),
        path_with_namespace: project.fullPath,
        access_levels: { project_access_level: project.accessLevel },
      })),
    };
  },
});
