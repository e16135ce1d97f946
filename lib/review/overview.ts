import { eq, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import { users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { addDays, dayOf } from "@/lib/tokens/days";
import { allOf } from "./conditions";
import { countLive } from "./count-live";
import { firstDenialDay } from "./filter";
import type { Lens } from "./lens";
import { DENIAL_DAYS, FINDINGS, TOKEN_BREADTHS } from "./options";

const count = z.int();

export const overviewSchema = z.object({
  live: count,
  needs_attention: count,
  findings: z.array(z.object({ finding: z.enum(FINDINGS), count })).describe("Among the tokens that need attention."),
  breadth: z.array(z.object({ breadth: z.enum(TOKEN_BREADTHS), count })),
  expiries: z.array(z.object({ expires_after: z.iso.date(), expires_before: z.iso.date(), count })),
  denials: z.array(z.object({ day: z.iso.date(), count })),
  denial_reasons: z.array(z.object({ reason: z.string(), count })),
});
export type Overview = z.output<typeof overviewSchema>;

const OWNER = eq(users.id, tokens.userId);
const total = <T extends { count: number }>(rows: readonly T[], keep: (row: T) => boolean): number =>
  rows.reduce((sum, row) => sum + (keep(row) ? row.count : 0), 0);
const numeric = (expression: SQL): SQL<number> => expression.mapWith(Number);

/** Each number is the total of the inventory under one filter, denials aside, which count calls. */
export async function readOverview(db: Database, lens: Lens): Promise<Overview> {
  const tomorrow = addDays(dayOf(lens.now), 1);
  const firstDay = firstDenialDay(lens.now);
  const live = await countLive(db, lens, tomorrow);
  const denied = await db
    .select({
      day: sql<string>`to_char(d.day, 'YYYY-MM-DD')`,
      reason: sql<string>`d.outcome`,
      count: numeric(sql`sum(d.count)`),
    })
    .from(tokens)
    .innerJoin(users, OWNER)
    .innerJoin(sql`decision_counts d`, lens.decisions)
    .where(allOf(sql`d.outcome <> 'allowed' and d.day between ${firstDay} and ${dayOf(lens.now)}`, lens.listed))
    .groupBy(sql`1, 2`);
  return {
    live: live.all,
    needs_attention: live.attention,
    findings: FINDINGS.map((finding, i) => ({ finding, count: live.findings[i] ?? 0 })),
    breadth: TOKEN_BREADTHS.map((breadth, i) => ({ breadth, count: live.breadths[i] ?? 0 })),
    expiries: live.weeks.map((count, week) => ({
      expires_after: addDays(tomorrow, week * 7),
      expires_before: addDays(tomorrow, week * 7 + 7),
      count,
    })),
    denials: Array.from({ length: DENIAL_DAYS }, (_, i) => addDays(firstDay, i)).map((day) => ({
      day,
      count: total(denied, (row) => row.day === day),
    })),
    denial_reasons: [...new Set(denied.map(({ reason }) => reason))]
      .map((reason) => ({ reason, count: total(denied, (row) => row.reason === reason) }))
      .sort((a, b) => b.count - a.count || a.reason.localeCompare(b.reason, "en")),
  };
}
