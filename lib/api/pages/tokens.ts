import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { loadRestrictions, type RestrictionJson } from "@/lib/api/rules/restrictions";
import { findPlace } from "@/lib/directory/places";
import { found, notFound } from "@/lib/errors/app-error";
import { readSwitches } from "@/lib/governance/switches";
import { mayUseFineGrained } from "@/lib/policy/switches";
import { placedGrantOf } from "@/lib/tokens/escalation";
import { loadGrantParts } from "@/lib/tokens/grant-parts";
import { countTokens, listTokens, newestOnly, ofPlaces, ownedBy, tokenFilter } from "@/lib/tokens/list";
import { TOKEN_OWNERS, TOKEN_STATUSES, type TokenStatus } from "@/lib/tokens/list-options";
import { bindingRules } from "@/lib/tokens/obey-rules";
import { findNewest, findToken, type Token } from "@/lib/tokens/token";
import { forPages, signedIn, whereAllowed } from "./page-route";
import { type CallView, callsOf, subjectOf } from "./token-calls";
import { examplesFor, type TokenExamples } from "./token-examples";
import { type HistoryView, lineageHistory, type OverlapView, runningOverlaps } from "./token-history";
import { type TokenView, tokenView } from "./token-view";

export interface TokenListView {
  readonly tokens: readonly TokenView[];
  /** By token id. */
  readonly restrictions: Readonly<Record<number, readonly RestrictionJson[]>>;
  readonly total: number;
  readonly perPage: number;
  readonly counts: Readonly<Record<TokenStatus, number>>;
  readonly now: string;
}

export interface TokenPageView {
  readonly token: TokenView;
  /** One list for each of the token's parts. */
  readonly calls: readonly (readonly CallView[])[];
  readonly examples: TokenExamples;
  readonly history: readonly HistoryView[];
  readonly overlaps: readonly OverlapView[];
  /** It is fine-grained, and those are switched off for its owner. */
  readonly switchedOff: boolean;
  readonly restrictions: readonly RestrictionJson[];
  /** Of the permissions that those name. */
  readonly titles: Readonly<Record<string, string>>;
  readonly approvalReason: string | null;
  /** The longest that a rotation may ask for. */
  readonly maxLifetimeDays: number;
  readonly origin: string;
  readonly now: string;
}

/** One's own, or one of a place that one manages. The id of a rotated-out token leads to its newest successor. */
export async function shownToken({ db, user, check }: RequestContext, id: string): Promise<Token> {
  const { userId, bot, lineageId } = found(await findToken(db, id));
  const manages =
    bot && check(["read_resource_access_token"], await findPlace(db, user.id, bot.placeType, bot.placeId)).allowed;
  if (userId !== user.id && !manages) throw notFound();
  return found(await findNewest(db, lineageId));
}

export const tokenPageRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/tokens",
    summary: "List your tokens, or those of the places that you manage, with their reach",
    authorization: signedIn,
    params: paging.extend({
      ...tokenFilter.pick({ search: true, sort: true }).shape,
      status: z.enum(TOKEN_STATUSES).default("active"),
      owner: z.enum(TOKEN_OWNERS).default("me"),
    }),
    handle: async (context): Promise<TokenListView> => {
      const { db, catalog, user, params, now } = context;
      const among = newestOnly(
        params.owner === "me" ? ownedBy(user.id) : ofPlaces(whereAllowed(context, "read_resource_access_token")),
      );
      const page = await listTokens(db, { ...params, among }, params, now);
      const placed = await loadGrantParts(db, user, page.items);
      const restrictionsOf = await loadRestrictions(context, page.items);
      return {
        restrictions: Object.fromEntries(page.items.map((token) => [token.id, restrictionsOf(token)])),
        tokens: page.items.map((token) => tokenView(catalog, token, placed(token), now)),
        total: page.total,
        perPage: params.per_page,
        counts: await countTokens(db, among, now),
        now: now.toISOString(),
      };
    },
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/tokens/:id",
    summary: "Show a token, with what it can call and its history",
    authorization: signedIn,
    params: z.object({ id: z.string() }),
    handle: async (context): Promise<TokenPageView> => {
      const { db, catalog, services, user, params, now, origin } = context;
      const token = await shownToken(context, params.id);
      const subject = await subjectOf(context, token);
      const { parts } = (await loadGrantParts(db, subject.user, [token]))(token);
      const restrictions = (await loadRestrictions(context, [token]))(token);
      const named = restrictions.flatMap(({ permissions }) => permissions);
      const binding = await bindingRules(db, await placedGrantOf(db, token), token.bot?.placeId ?? null);
      return {
        restrictions,
        titles: Object.fromEntries(named.map((name) => [name, catalog.assignable.get(name)?.title ?? name])),
        approvalReason: token.approvalReason,
        token: tokenView(catalog, token, (await loadGrantParts(db, user, [token]))(token), now),
        calls: await callsOf(context, subject, token.legacyScopes ? "legacy" : parts),
        examples: await examplesFor(context, subject, parts),
        history: await lineageHistory(db, token, user.id),
        overlaps: await runningOverlaps(db, token, now),
        switchedOff: !token.legacyScopes && !mayUseFineGrained(await readSwitches(db), token.userId),
        maxLifetimeDays: Math.min(
          services.settings.maxLifetimeDays,
          ...binding.flatMap(({ rule }) => rule.maxLifetimeDays ?? []),
        ),
        origin,
        now: now.toISOString(),
      };
    },
  }),
];
