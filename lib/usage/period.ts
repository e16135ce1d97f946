import { inArray, min } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { usageGaps } from "@/lib/db/schema/usage";
import { addDays, dayOf, startOf } from "@/lib/tokens/days";
import type { DecisionLog } from "./decision-log";
import { EVERY_TOKEN } from "./limits";
import { firstKeptDay } from "./save";

/** Where several begin a period at the same instant, the first is named. */
export const PERIOD_CAUSES = ["created", "asked", "retention", "log_began", "dropped"] as const;
export type PeriodCause = (typeof PERIOD_CAUSES)[number];

/** The time up to now in which every call of a token was logged. Only there does silence mean disuse. */
export interface Period {
  readonly since: Date;
  readonly cause: PeriodCause;
  /** Uses count from this day, which may be before `since`: what was logged before a gap did happen. */
  readonly firstDay: string;
}

export type LogFacts = Pick<DecisionLog, "since" | "keptDays">;

/** `days` shortens it to that many, today included. */
export const firstDayOf = ({ keptDays }: LogFacts, now: Date, days = Infinity): string =>
  days <= keptDays ? addDays(dayOf(now), 1 - days) : firstKeptDay(dayOf(now), keptDays);

/** Reads what is needed for all these lineages at once, and returns the lookup. */
export async function loadPeriods(
  db: Database,
  log: LogFacts,
  lineageIds: readonly number[],
  now: Date,
  days?: number,
): Promise<(lineageId: number) => Period> {
  const gaps = await db
    .select()
    .from(usageGaps)
    .where(inArray(usageGaps.lineageId, [EVERY_TOKEN, ...lineageIds]));
  const births = await db
    .select({ lineageId: tokens.lineageId, at: min(tokens.createdAt) })
    .from(tokens)
    .where(inArray(tokens.lineageId, [...lineageIds]))
    .groupBy(tokens.lineageId);
  const bornAt = new Map(births.map(({ lineageId, at }) => [lineageId, at]));
  const firstDay = firstDayOf(log, now, days);

  return (lineageId) => {
    const endOf = (cause: PeriodCause): number =>
      Math.max(
        ...gaps
          .filter((gap) => gap.cause === cause && [EVERY_TOKEN, lineageId].includes(gap.lineageId))
          .map(({ until }) => until.getTime()),
      );
    const starts: Record<PeriodCause, number> = {
      created: (bornAt.get(lineageId) ?? now).getTime(),
      asked: days !== undefined && days <= log.keptDays ? startOf(firstDay).getTime() : -Infinity,
      retention: Math.max(endOf("retention"), startOf(firstDayOf(log, now)).getTime()),
      log_began: Number.isFinite(endOf("log_began")) ? endOf("log_began") : log.since.getTime(),
      // The call at that very instant is the one that was lost.
      dropped: endOf("dropped") + 1,
    };
    const cause = PERIOD_CAUSES.reduce((latest, each) => (starts[each] > starts[latest] ? each : latest));
    return { since: new Date(starts[cause]), cause, firstDay };
  };
}
