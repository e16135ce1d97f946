import { eq, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/lib/db/database";
import { users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { addDays, dayOf } from "@/lib/tokens/days";
import { needsAttention } from "./attention";
import { allOf } from "./conditions";
import { firstDenialDay } from "./filter";
import { breadthOf, findingsOf } from "./findings";
import { isLive, type Lens } from "./lens";
import { DENIAL_DAYS, EXPIRY_WEEKS, FINDINGS, TOKEN_BREADTHS } from "./options";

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
const total = <T extends { count: number }>(rows: readonly T[], keep: (row: T) => boolean = () => true): number =>
  rows.reduce((sum, row) => sum + (keep(row) ? row.count : 0), 0);
const numeric = (expression: SQL): SQL<number> => expression.mapWith(Number);

/** Each number is the total of the inventory under one filter, denials aside, which count calls. */
export async function readOverview(db: Database, lens: Lens): Promise<Overview> {
  const tomorrow = addDays(dayOf(lens.now), 1);
  const firstDay = firstDenialDay(lens.now);
  const live = await db
    .select({
      breadth: breadthOf(lens),
      findings: findingsOf(lens),
      attention: needsAttention(lens),
      week: numeric(sql`least((tokens.expires_on - ${tomorrow}::date) / 7, ${EXPIRY_WEEKS})`),
      count: numeric(sql`count(*)`),
    })
    .from(tokens)
    .innerJoin(users, OWNER)
    .where(allOf(isLive(lens), lens.listed))
    .groupBy(sql`1, 2, 3, 4`);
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
    live: total(live),
    needs_attention: total(live, (row) => row.attention),
    findings: FINDINGS.map((finding) => ({
      finding,
      count: total(live, (row) => row.attention && row.findings.includes(finding)),
    })),
    breadth: TOKEN_BREADTHS.map((breadth) => ({ breadth, count: total(live, (row) => row.breadth === breadth) })),
    expiries: Array.from({ length: EXPIRY_WEEKS }, (_, week) => ({
      expires_after: addDays(tomorrow, week * 7),
      expires_before: addDays(tomorrow, week * 7 + 7),
      count: total(live, (row) => row.week === week),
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
