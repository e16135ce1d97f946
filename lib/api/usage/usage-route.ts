import { forPages, signedIn } from "@/lib/api/pages/page-route";
import { subjectOf } from "@/lib/api/pages/token-calls";
import { shownToken } from "@/lib/api/pages/tokens";
import { type Route, route } from "@/lib/api/route";
import { dayOf, startOf } from "@/lib/tokens/days";
import { termsOfToken } from "@/lib/tokens/token";
import { type Calls, callsByOperation, dailyCalls, readRecentCalls } from "@/lib/usage/activity";
import type { Outcome } from "@/lib/usage/notes";
import { lastShrink } from "@/lib/usage/past";
import { loadPeriods, type PeriodCause } from "@/lib/usage/period";
import { loadSurplus } from "@/lib/usage/surplus";
import { placesSeenBy, whereOf } from "@/lib/usage/uses";
import { recentDenials } from "./advise";
import { type WhereView, whereView } from "./call-view";
import { days, flushLog, tokenId } from "./keepers";

const DEFAULT_DAYS = 30;

export interface RecentCallView {
  readonly id: number;
  readonly at: string;
  readonly operation: string;
  readonly permissions: readonly string[];
  readonly where: WhereView | null;
  readonly outcome: Outcome;
  readonly address: string | null;
  /** It was made with a secret that has since been rotated out. */
  readonly oldSecret: boolean;
}

export interface UsageView {
  readonly days: readonly (Calls & { readonly day: string })[];
  /** Counts are complete from here on. */
  readonly period: { readonly since: string; readonly cause: PeriodCause };
  readonly keptDays: number;
  readonly operations: readonly (Calls & { readonly operation: string })[];
  readonly recent: readonly RecentCallView[];
  /** How many permissions would mend its recent denials, and whether others need something else. */
  readonly denials: { readonly additions: number; readonly others: boolean };
  /** Null without enough data. */
  readonly surplus: { readonly unused: number; readonly shrinkable: boolean } | null;
  readonly canUndo: boolean;
  readonly now: string;
}

export const usageRoute: Route = route({
  ...forPages,
  method: "GET",
  path: "/pages/tokens/:id/usage",
  summary: "Show a token's calls by day and by operation, and its latest ones",
  authorization: signedIn,
  params: tokenId.extend({ days }),
  handle: async (context): Promise<UsageView> => {
    const { db, catalog, services, params, now } = context;
    const log = services.decisions;
    const token = await shownToken(context, params.id);
    const { id, lineageId } = token;
    await flushLog(context);
    const period = (await loadPeriods(db, log, [lineageId], now, params.days ?? DEFAULT_DAYS))(lineageId);
    const subject = await subjectOf(context, token);
    const recent = await readRecentCalls(db, lineageId, startOf(period.firstDay));
    const places = await placesSeenBy(db, subject.user, recent);
    const { additions, obstacles } = await recentDenials(context, token, subject);
    const examined = { id, lineageId, ownerId: token.userId, isBot: !!token.bot, grant: termsOfToken(token).grant };
    const surplus = (await loadSurplus(db, catalog, log, [examined], now)).get(id);
    return {
      days: await dailyCalls(db, lineageId, period.firstDay, dayOf(now)),
      period: { since: period.since.toISOString(), cause: period.cause },
      keptDays: log.keptDays,
      operations: await callsByOperation(db, lineageId, period.firstDay),
      recent: recent.map((call) => ({
        id: call.id,
        at: call.at.toISOString(),
        operation: call.operation,
        permissions: call.permissions,
        where: whereView(whereOf(places, call)),
        outcome: call.outcome as Outcome,
        address: call.address,
        oldSecret: call.tokenId !== id,
      })),
      denials: { additions: additions.length, others: obstacles.length > 0 },
      surplus: surplus ? { unused: surplus.unused.length, shrinkable: surplus.shrinkable } : null,
      canUndo: (await lastShrink(db, token)) !== null,
      now: now.toISOString(),
    };
  },
});
