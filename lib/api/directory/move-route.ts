import { type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import type { Database } from "@/lib/db/database";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { assertMayChangePath } from "@/lib/directory/kept-outside";
import { movePlace } from "@/lib/directory/move-place";
import { atOrBelow, findPlace, type Place } from "@/lib/directory/places";
import type { Home } from "@/lib/directory/position";
import { AppError } from "@/lib/errors/app-error";
import { roleTooLow } from "@/lib/errors/refusals";
import { isVisible } from "@/lib/policy/roles";
import type { PlaceType, Rule } from "@/lib/policy/types";
import { type EffectsJson, effectsJson, effectsSchema, mayReviewAt } from "./effects-json";
import { placeUnderLock, refuseGainsToTokens, refuseToTokens, underLock } from "./locked-change";
import { moveNeeds } from "./move-needs";
import { dryRun, inPlace } from "./params";
import { effectsOf } from "./token-effects";

const moveParams = inPlace.extend({
  parent: z
    .union([z.string().trim().min(1), z.int()])
    .nullable()
    .describe("A group's id or full path. Null makes a group top-level, and a project your own."),
  dry_run: dryRun,
});

/** Everyone whose tokens could reach the place before or after: admins, members on either side, and all if it is open. */
export function thoseConcerned(place: Place, to: PlaceRow | null, moverId: number): SQL {
  const above = `{${[...place.ancestorIds, ...(to ? [...to.ancestorIds, to.id] : [])].join(",")}}`;
  const inside = atOrBelow([place.id]);
  return sql`(users.admin or users.id = ${moverId} or users.id = ${place.ownerUserId ?? moverId}
    or exists (select 1 from places where ${inside} and places.visibility <> 'private')
    or users.id in (select m.user_id from memberships m join places on places.id = m.place_id
      where ${inside} or places.id = any(${above}::integer[])))`;
}

/** An owner of the place alone must not be able to carry it out of its group, and out from under that group's rules. */
function requireRightToLeave({ user, check, require }: RequestContext, place: Place, from: Place | null): void {
  if (from) {
    const decision = check(["update_group"], from);
    // A bare 404 or 403 would not say which end is meant, and the place's own path names this group anyway.
    if (!decision.allowed && ["not_found", "role_too_low"].includes(decision.reason))
      throw roleTooLow(`Only someone who manages ${from.fullPath} may move something out of it`);
    require(["update_group"], from);
  } else if ((place.ownerUserId ?? user.id) !== user.id && !check(["update_user"], { type: "instance" }).allowed)
    throw roleTooLow("Only its owner or an admin may move a personal project");
}

const restricts = (rule: Rule): boolean =>
  rule.maxLifetimeDays !== null || rule.requireApproval || rule.forbidLegacy || rule.forbiddenPermissions.length > 0;

/** Comparing today's decisions would miss a rule that bites later, such as a ban on legacy tokens from a date. */
export function leavesRules({ caller }: RequestContext, place: Place, to: PlaceRow | null): boolean {
  const left = place.ancestorIds.filter((id) => id !== to?.id && !to?.ancestorIds.includes(id));
  const rules = caller.kind === "token" ? caller.token.ruleFacts.rules : [];
  return rules.some((rule) => rule.groupId !== null && left.includes(rule.groupId) && restricts(rule));
}

async function move(tx: Database, context: RequestContext, params: z.output<typeof moveParams>): Promise<EffectsJson> {
  const { user, actor } = context;
  const place = await placeUnderLock(tx, context, `transfer_${context.place.type}`);
  const from = place.parentId === null ? null : await findPlace(tx, user.id, "group", place.parentId);
  const to = params.parent === null ? null : await findPlace(tx, user.id, "group", params.parent);
  const applied = !params.dry_run;
  const staysPut =
    params.parent === null ? !from && (place.ownerUserId ?? user.id) === user.id : to !== null && to.id === from?.id;
  if (staysPut) return effectsJson(context, [], { applied, showGains: false, showLosses: false });
  if (params.parent !== null && !(to && isVisible(user, to)))
    throw new AppError("not_found", "404 Group Not Found", { field: "parent" });
  requireRightToLeave(context, place, from);
  await assertMayChangePath(tx, user, place, "parent");
  if (!to && place.type === "group") context.require(["create_top_level_group"], { type: "instance" });
  else context.require([`create_${place.type}`], to ?? { type: "user" });
  if (leavesRules(context, place, to)) refuseToTokens(context, "move something out from under a group's rules");

  const showLosses = await mayReviewAt(tx, context, from);
  const showGains = await mayReviewAt(tx, context, to ?? (place.type === "group" ? place : null));
  const own: Home = place.type === "group" ? "top" : { person: user };
  const region = { placeId: place.id, owners: thoseConcerned(place, to, user.id) };
  const effects = await effectsOf(tx, context, region, () => movePlace(tx, place, to ? { group: to } : own, actor));
  refuseGainsToTokens(context, effects);
  return effectsJson(context, effects, { applied, showGains, showLosses });
}

export const moveRoute = (type: PlaceType): Route =>
  route({
    base: "/api/v1",
    method: "PUT",
    path: `/${type}s/:id/parent`,
    summary: `Move a ${type}`,
    authorization: { permissions: [`transfer_${type}`], boundaryType: type },
    furtherNeeds: moveNeeds,
    params: moveParams,
    returns: effectsSchema,
    example: { parent: type === "group" ? "acme" : "acme/platform", dry_run: true },
    handle: (context) => underLock(context.db, context.params.dry_run, (tx) => move(tx, context, context.params)),
  });
