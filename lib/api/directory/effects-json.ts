import { z } from "zod";
import type { RequestContext } from "@/lib/api/route";
import type { Database } from "@/lib/db/database";
import { findPlace, type Place } from "@/lib/directory/places";
import { grantsOf } from "@/lib/policy/scopes";
import type { LiveToken } from "./live-tokens";
import type { TokenEffect } from "./token-effects";

export const MOST_TOKENS_SHOWN = 100;

export const affectedTokenSchema = z.object({
  id: z.int(),
  name: z.string(),
  retiring: z.literal(true).optional().describe("A rotated-out secret in its overlap, which has its successor's name."),
});
export type AffectedToken = z.output<typeof affectedTokenSchema>;

export const affectedToken = ({ token: { id, name, revokedAt } }: LiveToken): AffectedToken =>
  revokedAt ? { id, name, retiring: true } : { id, name };

const permissions = z.array(z.object({ name: z.string().describe("A raw permission."), title: z.string() }));

export const effectsSchema = z.object({
  applied: z.boolean().describe("False for a dry run."),
  tokens: z
    .array(affectedTokenSchema.extend({ owner: z.string(), gains: permissions, loses: permissions }))
    .describe(`The first ${MOST_TOKENS_SHOWN} that you may review, those that gain first.`),
  total: z.int().describe("How many you may review."),
  others_gain: z.boolean().describe("Whether a token that you may not review gains something."),
  others_lose: z.boolean(),
});
export type EffectsJson = z.output<typeof effectsSchema>;

/** Whether the caller may see the tokens that reach a place: those of a project are its group's to review. */
export async function mayReviewAt(
  tx: Database,
  { check, user }: RequestContext,
  place: Place | null,
): Promise<boolean> {
  const group =
    place?.type === "project" && place.parentId ? await findPlace(tx, user.id, "group", place.parentId) : place;
  return check(["read_token_inventory"], group?.type === "group" ? group : { type: "instance" }).allowed;
}

/** Tells only what changes in the one place, and only at an end whose tokens the caller may review. */
export function effectsJson(
  { catalog, caller }: RequestContext,
  effects: readonly TokenEffect[],
  { applied, showGains, showLosses }: { applied: boolean; showGains: boolean; showLosses: boolean },
): EffectsJson {
  const isOwn = ({ owner }: TokenEffect): boolean => caller.kind === "session" && caller.user.id === owner.id;
  const shown = effects
    .map((effect) => ({
      ...effect,
      gains: showGains || isOwn(effect) ? effect.gains : [],
      loses: showLosses || isOwn(effect) ? effect.loses : [],
    }))
    .filter(({ gains, loses }) => gains.length + loses.length > 0)
    .sort((a, b) => Math.sign(b.gains.length) - Math.sign(a.gains.length));

  const titled = (effect: TokenEffect, names: readonly string[]): z.output<typeof permissions> => {
    const held = grantsOf(effect.caller.token).flatMap((grant) =>
      grant.kind === "granular" ? grant.scopes.flatMap((scope) => scope.permissions) : [],
    );
    return names.map((name) => {
      const bundles = catalog.bundlesByRaw.get(name) ?? [];
      const bundle = bundles.find((each) => held.includes(each.name)) ?? bundles.find((each) => each.offered);
      return { name, title: bundle?.title ?? name };
    });
  };
  const others = effects.filter((effect) => !isOwn(effect));
  return {
    applied,
    tokens: shown.slice(0, MOST_TOKENS_SHOWN).map((effect) => ({
      ...affectedToken(effect),
      owner: effect.owner.username,
      gains: titled(effect, effect.gains),
      loses: titled(effect, effect.loses),
    })),
    total: shown.length,
    others_gain: !showGains && others.some(({ gains }) => gains.length > 0),
    others_lose: !showLosses && others.some(({ loses }) => loses.length > 0),
  };
}
