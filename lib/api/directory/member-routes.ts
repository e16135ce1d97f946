import { eq } from "drizzle-orm";
import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { users } from "@/lib/db/schema/directory";
import { addMember, idOfNamed, type MemberEditor, removeMember, updateMember } from "@/lib/directory/change-member";
import { listMembers } from "@/lib/directory/members";
import { blankAsAbsent, wholeNumber } from "@/lib/errors/fields";
import type { PlaceType } from "@/lib/policy/types";
import { type EffectsJson, effectsJson, effectsSchema, mayReviewAt } from "./effects-json";
import { memberJson, memberSchema } from "./json";
import { placeUnderLock, refuseGainsToTokens, underLock } from "./locked-change";
import { dryRun, inPlace, rowId, search } from "./params";
import { effectsOf } from "./token-effects";

const base = "/api/v1";
const oneMember = inPlace.extend({ user_id: rowId, dry_run: dryRun });

function changeMember(
  context: RequestContext & { readonly params: { readonly id: string; readonly dry_run?: boolean } },
  permission: string,
  userId: number,
  change: (editor: MemberEditor) => Promise<unknown>,
): Promise<EffectsJson> {
  const { catalog, user, actor, params } = context;
  return underLock(context.db, params.dry_run === true, async (tx) => {
    const place = await placeUnderLock(tx, context, permission);
    const reviews = await mayReviewAt(tx, context, place);
    const region = { placeId: place.id, owners: eq(users.id, userId) };
    const effects = await effectsOf(tx, context, region, () => change({ db: tx, catalog, user, place, actor }));
    refuseGainsToTokens(context, effects);
    return effectsJson(context, effects, { applied: !params.dry_run, showGains: reviews, showLosses: reviews });
  });
}

export const memberRoutes = (type: PlaceType): Route[] => [
  route({
    base,
    method: "GET",
    path: `/${type}s/:id/members`,
    summary: `List a ${type}'s members, with their direct and inherited roles`,
    authorization: { permissions: ["read_member"], boundaryType: type },
    params: paging.extend({ id: inPlace.shape.id, search }),
    returns: z.array(memberSchema),
    handle: async ({ db, place, params }) =>
      (await listMembers(db, place, "all", { ...params, query: params.search })).map(memberJson),
  }),
  route({
    base,
    method: "POST",
    path: `/${type}s/:id/members`,
    summary: `Give someone a role in a ${type}`,
    authorization: { permissions: ["create_member"], boundaryType: type },
    // No dry run: an owner could pretend to add a stranger, and read their tokens without a trace.
    params: inPlace.extend({ user_id: blankAsAbsent(wholeNumber), username: search, access_level: wholeNumber }),
    returns: effectsSchema,
    example: { username: "newcomer", access_level: 30 },
    handle: async (context) => {
      const userId = await idOfNamed(context.db, context.params);
      return changeMember(context, "create_member", userId, (editor) =>
        addMember(editor, userId, context.params.access_level),
      );
    },
  }),
  route({
    base,
    method: "PUT",
    path: `/${type}s/:id/members/:user_id`,
    summary: `Change a ${type} member's role, and show the tokens affected`,
    authorization: { permissions: ["update_member"], boundaryType: type },
    params: oneMember.extend({ access_level: wholeNumber }),
    returns: effectsSchema,
    example: { access_level: 20 },
    handle: (context) => {
      const { user_id, access_level } = context.params;
      return changeMember(context, "update_member", user_id, (editor) => updateMember(editor, user_id, access_level));
    },
  }),
  route({
    base,
    method: "DELETE",
    path: `/${type}s/:id/members/:user_id`,
    summary: `Remove a ${type}'s member, and show the tokens affected`,
    authorization: { permissions: ["delete_member"], boundaryType: type },
    status: 200,
    params: oneMember,
    example: { dry_run: false },
    returns: effectsSchema,
    handle: (context) => {
      const { user_id } = context.params;
      return changeMember(context, "delete_member", user_id, (editor) => removeMember(editor, user_id));
    },
  }),
];
