import { z } from "zod";
import { forPages, signedIn } from "@/lib/api/pages/page-route";
import { paging } from "@/lib/api/paging";
import { INSTANCE } from "@/lib/api/rest/token-access";
import { type Route, route } from "@/lib/api/route";
import { places } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";
import { listPlaces } from "@/lib/directory/places";
import { allOf } from "@/lib/review/conditions";
import { inGroup, onGroupOrInstance } from "./reviewer";

const deskSchema = z.object({
  group: z.object({ id: z.int(), path: z.string() }).nullable(),
  may: z.object({ review: z.boolean(), revoke: z.boolean(), shutOut: z.boolean(), readmit: z.boolean() }),
  /** By assignable name. */
  permissions: z.record(z.string(), z.object({ title: z.string(), destructive: z.boolean(), offered: z.boolean() })),
  now: z.iso.datetime(),
});
/** What a reviewer is looking at, and may do there. */
export type Desk = z.output<typeof deskSchema>;

export interface Reviewable {
  readonly instance: boolean;
  readonly groups: readonly string[];
  readonly total: number;
}

export const pageDataRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/review",
    summary: "Show what a reviewer may do in a group or on the instance",
    authorization: onGroupOrInstance("read_token_inventory"),
    params: inGroup,
    returns: deskSchema,
    handle: ({ boundary, catalog, check, user, now }) => {
      const group = "id" in boundary ? { id: boundary.id, path: boundary.fullPath } : null;
      const may = (permission: string): boolean => check([permission]).allowed;
      return {
        group,
        may: {
          review: may("review_token_inventory"),
          revoke: may(group ? "revoke_resource_access_token" : "revoke_personal_access_token"),
          shutOut: may("create_token_exclusion"),
          readmit: group ? may("delete_token_exclusion") : user.admin,
        },
        permissions: Object.fromEntries(
          [...catalog.assignable].map(([name, { title, destructive, offered }]) => [
            name,
            { title, destructive, offered },
          ]),
        ),
        now: now.toISOString(),
      };
    },
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/reviewable",
    summary: "List the groups whose tokens you may review",
    authorization: signedIn,
    params: paging.extend({ search: z.string().trim().max(255).default("") }),
    handle: async ({ db, user, check, permitted, params }): Promise<Reviewable> => {
      const where = allOf(
        permitted("group", ["read_token_inventory"]),
        containing(params.search, places.fullPath, places.name),
      );
      const { items, total } = await listPlaces(db, user.id, where, params);
      return {
        instance: check(["read_token_inventory"], INSTANCE).allowed,
        groups: items.map(({ fullPath }) => fullPath),
        total,
      };
    },
  }),
];
