import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { notFound } from "@/lib/errors/app-error";
import { type Actor, historyOf } from "@/lib/governance/audit";
import { loadGrantParts } from "@/lib/tokens/grant-parts";
import { countTokens, listTokens, tokenFilter } from "@/lib/tokens/list";
import { TOKEN_STATUSES, type TokenStatus } from "@/lib/tokens/list-options";
import { findToken } from "@/lib/tokens/token";
import { forPages, signedIn } from "./page-route";
import { type CallView, callsOf, decideAs } from "./token-calls";
import { examplesFor, type TokenExamples } from "./token-examples";
import { type TokenView, tokenView } from "./token-view";

export interface TokenListView {
  readonly tokens: readonly TokenView[];
  readonly total: number;
  readonly perPage: number;
  readonly counts: Readonly<Record<TokenStatus, number>>;
  readonly now: string;
}

export interface HistoryView {
  readonly id: number;
  readonly action: string;
  readonly at: string;
  readonly via: Actor["via"];
  readonly username: string | null;
  readonly tokenId: number | null;
  readonly address: string | null;
}

export interface TokenPageView {
  readonly token: TokenView;
  /** One list for each of the token's parts. */
  readonly calls: readonly (readonly CallView[])[];
  readonly examples: TokenExamples;
  readonly history: readonly HistoryView[];
  readonly origin: string;
  readonly now: string;
}

export const tokenPageRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/tokens",
    summary: "List your tokens, with their reach",
    authorization: signedIn,
    params: paging.extend({
      ...tokenFilter.pick({ search: true, sort: true }).shape,
      status: z.enum(TOKEN_STATUSES).default("active"),
    }),
    handle: async ({ db, catalog, user, params, now }): Promise<TokenListView> => {
      const page = await listTokens(db, { ...params, user_id: user.id }, params, now);
      const partsOf = await loadGrantParts(db, user, page.items);
      return {
        tokens: page.items.map((token) => tokenView(catalog, token, partsOf(token), now)),
        total: page.total,
        perPage: params.per_page,
        counts: await countTokens(db, user.id, now),
        now: now.toISOString(),
      };
    },
  }),
  route({
    ...forPages,
    method: "GET",
    path: "/pages/tokens/:id",
    summary: "Show one of your tokens, with what it can call and its history",
    authorization: signedIn,
    params: z.object({ id: z.string() }),
    handle: async (context): Promise<TokenPageView> => {
      const { db, catalog, user, params, now, origin } = context;
      const token = await findToken(db, params.id);
      if (token?.userId !== user.id) throw notFound();
      const parts = (await loadGrantParts(db, user, [token]))(token);
      const decideFor = decideAs(context, token);
      const history = (await historyOf(db, "token", token.id)).map(({ event, actorUsername }) => ({
        id: event.id,
        action: event.action,
        at: event.createdAt.toISOString(),
        via: event.via,
        username: actorUsername,
        tokenId: event.actorTokenId,
        address: event.address,
      }));
      return {
        token: tokenView(catalog, token, parts, now),
        calls: await callsOf(context, decideFor, token.legacyScopes ? "legacy" : parts),
        examples: await examplesFor(context, decideFor, parts),
        history,
        origin,
        now: now.toISOString(),
      };
    },
  }),
];
