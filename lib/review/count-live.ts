import { type SQL, sql } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { needsAttention } from "./attention";
import { allOf } from "./conditions";
import { breadthOf, findingConditions } from "./findings";
import { isLive, type Lens } from "./lens";
import { EXPIRY_WEEKS, FINDINGS, TOKEN_BREADTHS } from "./options";
import { traitsOfAll } from "./traits";

interface LiveCounts {
  readonly all: number;
  readonly attention: number;
  /** In the order of `FINDINGS`, among the tokens that need attention. */
  readonly findings: number[];
  /** In the order of `TOKEN_BREADTHS`. */
  readonly breadths: number[];
  /** Expiries in each week from `tomorrow`. */
  readonly weeks: number[];
}

// `offset 0` keeps the planner from looking up an owner for each token.
const allTokens = ({
  catalog,
}: Lens): SQL => sql`tokens left join ${traitsOfAll(catalog)} on traits.token_id = tokens.id
  join (select id, blocked, bot_place_id, bot_place_type from users offset 0) users on users.id = tokens.user_id`;

const countWhere = (condition: SQL): SQL<number> => sql`(count(*) filter (where ${condition}))::integer`;
const countEach = (conditions: SQL[]): SQL<number[]> =>
  sql`json_build_array(${sql.join(conditions.map(countWhere), sql`, `)})`;

/** In one pass, and with no grouping, for which the planner would sort every token. */
export async function countLive(db: Database, given: Lens, tomorrow: string): Promise<LiveCounts> {
  const lens = { ...given, traitsJoined: given.group === null };
  const is = findingConditions(lens);
  const findings = FINDINGS.map((kind) => sql`(${is[kind]}) as ${sql.identifier(kind)}`);
  // Here `offset 0` has each column worked out once, and not again for each count.
  const live = sql`(
    select ${breadthOf(lens)} as breadth, ${needsAttention(lens)} as attention, ${sql.join(findings, sql`, `)},
      (tokens.expires_on - ${tomorrow}::date) / 7 as week
    from ${lens.traitsJoined ? allTokens(lens) : sql`tokens join users on users.id = tokens.user_id`}
    where ${allOf(isLive(lens), lens.listed)} offset 0) live`;
  return onlyRow(
    await db
      .select({
        all: countWhere(sql`true`),
        attention: countWhere(sql`attention`),
        findings: countEach(FINDINGS.map((kind) => sql`attention and ${sql.identifier(kind)}`)),
        breadths: countEach(TOKEN_BREADTHS.map((breadth) => sql`breadth = ${breadth}`)),
        weeks: countEach(Array.from({ length: EXPIRY_WEEKS }, (_, week) => sql`week = ${week}`)),
      })
      .from(live),
  );
}
