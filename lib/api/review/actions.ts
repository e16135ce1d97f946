import { z } from "zod";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { MAX_ID } from "@/lib/db/columns";
import { findPlaces } from "@/lib/directory/places";
import { AppError } from "@/lib/errors/app-error";
import { blankAsAbsent, list, wholeNumber } from "@/lib/errors/fields";
import { homesOf } from "@/lib/review/homes";
import { markReviewed } from "@/lib/review/mark-reviewed";
import { MAX_REASON_LENGTH, MAX_TOKENS_AT_ONCE, REVIEW_DEFAULT_DAYS, REVIEW_MAX_DAYS } from "@/lib/review/options";
import { revokeMany } from "@/lib/tokens/revoke";
import { inGroup, lensOf, onGroupOrInstance } from "./reviewer";

const tooMany = `has too many entries (maximum is ${MAX_TOKENS_AT_ONCE})`;
const tokenIds = list(wholeNumber.pipe(z.int().max(MAX_ID)), { min: 1 }).refine(
  (ids) => ids.length <= MAX_TOKENS_AT_ONCE,
  tooMany,
);
const words = z.string().trim().max(MAX_REASON_LENGTH);

const revocation = z.strictObject({ token_ids: tokenIds, reason: words.min(1).describe("The tokens' owners see it.") });
const revoking = {
  method: "POST",
  base: "/api/v1",
  status: 200,
  returns: z.object({ revoked: z.array(z.int()).describe("Those that had not been revoked already.") }),
  example: { token_ids: [3], reason: "The service that used it is retired." },
} as const;

const unknownToken = (id: number, why: string): AppError =>
  new AppError("not_found", `token_ids has ${id}, which ${why}`, { field: "token_ids" });

/** A personal token, another tree's and one that does not exist all get the same refusal. */
async function assertOwnBots({ db, place, user, require }: RequestContext, ids: readonly number[]): Promise<void> {
  const homeIds = await homesOf(db, ids);
  const homes = await findPlaces(
    db,
    user.id,
    [...homeIds.values()].flatMap((id) => id ?? []),
  );
  for (const id of ids) {
    const home = homes.find((each) => each.id === homeIds.get(id));
    if (!home || ![home.id, ...home.ancestorIds].includes(place.id))
      throw unknownToken(
        id,
        `belongs to no group or project in ${place.fullPath}. Any other token can only be shut out`,
      );
    require(["revoke_resource_access_token"], home);
  }
}

export const actionRoutes: Route[] = [
  route({
    ...revoking,
    path: "/admin/tokens/revoke",
    summary: "Revoke several tokens, with a reason",
    authorization: { permissions: ["revoke_personal_access_token"], boundaryType: "instance" },
    params: revocation,
    handle: async ({ db, actor, params: { token_ids, reason } }) => {
      const known = await homesOf(db, token_ids);
      const absent = token_ids.find((id) => !known.has(id));
      if (absent !== undefined) throw unknownToken(absent, "is no token");
      return { revoked: await revokeMany(db, token_ids, reason, actor) };
    },
  }),
  route({
    ...revoking,
    path: "/groups/:id/tokens/revoke",
    summary: "Revoke several of a tree's group and project tokens, with a reason",
    authorization: { permissions: ["revoke_resource_access_token"], boundaryType: "group" },
    params: revocation.extend({ id: z.string() }),
    handle: async (context) => {
      const { db, actor, params } = context;
      await assertOwnBots(context, params.token_ids);
      return { revoked: await revokeMany(db, params.token_ids, params.reason, actor) };
    },
  }),
  route({
    method: "POST",
    base: "/api/v1",
    path: "/admin/tokens/reviews",
    summary: "Mark tokens as reviewed",
    authorization: onGroupOrInstance("review_token_inventory"),
    params: inGroup
      .extend({
        token_ids: tokenIds,
        fingerprints: list(z.string().max(64))
          .refine((each) => each.length <= MAX_TOKENS_AT_ONCE, tooMany)
          .optional()
          .describe("Those that the inventory showed. A token that has changed since is a 409."),
        days: blankAsAbsent(
          wholeNumber.refine((days) => days >= 1 && days <= REVIEW_MAX_DAYS, `must be from 1 to ${REVIEW_MAX_DAYS}`),
        ).describe(`How long the review holds. Default: ${REVIEW_DEFAULT_DAYS}.`),
        note: blankAsAbsent(words),
      })
      .strict(),
    returns: z.object({ due_at: z.iso.datetime() }),
    example: { token_ids: [3] },
    handle: async (context) => {
      const { token_ids, fingerprints, days = REVIEW_DEFAULT_DAYS, note } = context.params;
      const review = { tokenIds: token_ids, fingerprints, days, note };
      return { due_at: (await markReviewed(context.db, await lensOf(context), review, context.actor)).toISOString() };
    },
  }),
];
