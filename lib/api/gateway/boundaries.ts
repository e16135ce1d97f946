import { z } from "zod";
import { Denied } from "@/lib/api/denials";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import type { Page, PageRequest } from "@/lib/db/page";
import { permittedPlaces } from "@/lib/directory/permitted-places";
import { listPlaces, type Place } from "@/lib/directory/places";
import { list } from "@/lib/errors/fields";
import { decide } from "@/lib/policy/decide";
import type { PlaceType } from "@/lib/policy/types";
import { askingOf } from "./check";
import { MAX_PERMISSIONS } from "./check-body";
import type { Asking } from "./judge";
import { assertAskable, badQuestion, listRequirement } from "./questions";
import { placeJson, placeSchema } from "./verdict";

/** One page of the places where a check of these permissions would pass. */
export function placesPassed(
  { db, catalog, caller, now }: Asking,
  type: PlaceType,
  permissions: readonly string[],
  page: PageRequest,
): Promise<Page<Place>> {
  return listPlaces(db, null, permittedPlaces({ catalog, caller, permissions, type, now }), page);
}

export const boundariesRoute: Route = route({
  method: "GET",
  base: "/api/v1",
  path: "/check/boundaries",
  summary: "List the projects or groups where the calling token holds permissions",
  authorization: {
    skip: { callers: "anyone", because: "It lists only the places where a check of the same caller would pass." },
  },
  ignoresLastUse: true,
  params: paging.extend({
    permissions: list(z.string().max(255), { min: 1 }).describe("Raw permissions, all of them needed."),
    type: z.enum(["project", "group"]),
  }),
  returns: z.array(placeSchema),
  example: { permissions: ["read_resource_access_token"], type: "project" },
  async handle(context) {
    const { permissions, type } = context.params;
    const asking = askingOf(context);
    const { catalog, caller, now, counter } = asking;
    if (permissions.length > MAX_PERMISSIONS)
      throw badQuestion("permissions", `has too many entries (maximum is ${MAX_PERMISSIONS})`);
    assertAskable(catalog, permissions, type);
    const decision = decide({
      catalog,
      caller,
      requirement: listRequirement(catalog, permissions),
      boundary: null,
      now,
    });
    if (!decision.allowed) throw new Denied(decision, caller, null);
    counter.listed(permissions, type, null);
    return (await placesPassed(asking, type, permissions, context.params)).map(placeJson);
  },
});
