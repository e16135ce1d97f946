import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent } from "@/lib/errors/fields";
import { excludeToken, readmitToken } from "@/lib/tokens/exclusions";
import { MAX_NOTE_LENGTH } from "@/lib/tokens/limits";

export const exclusionRoutes: Route[] = [
  route({
    method: "POST",
    base: "/api/v1",
    path: "/tokens/:id/exclusions",
    summary: "Shut a token out of a group's tree",
    authorization: { permissions: ["create_token_exclusion"], boundaryType: "group", boundaryParam: "group_id" },
    params: z.strictObject({
      id: z.string(),
      group_id: z.union([z.int(), z.string()]),
      reason: blankAsAbsent(z.string().trim().max(MAX_NOTE_LENGTH)).describe("The token's owner sees it."),
    }),
    returns: z.object({ token_id: z.int(), group_id: z.int(), reason: z.string().nullable() }),
    example: { group_id: "acme", reason: "No longer works on this product" },
    handle: async ({ db, place, params, actor }) => {
      const reason = params.reason || null;
      const id = await excludeToken(db, params.id, { groupId: place.id, reason }, actor);
      return { token_id: id, group_id: place.id, reason };
    },
  }),
  route({
    method: "DELETE",
    base: "/api/v1",
    path: "/tokens/:id/exclusions/:group_id",
    summary: "Let a token back into a group's tree",
    authorization: { permissions: ["delete_token_exclusion"], boundaryType: "group", boundaryParam: "group_id" },
    params: z.object({ id: z.string(), group_id: z.string() }),
    handle: ({ db, place, params, actor }) => readmitToken(db, params.id, place.id, actor),
  }),
];
