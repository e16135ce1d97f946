import { type SQL, sql } from "drizzle-orm";
import { type Database, onlyRow } from "./database";
import { createTriggers, stampOf, TRIGGER_FUNCTION, type Trigger } from "./triggers";

// How many tokens there are of each state and expiry, so that a list's total need not visit a million rows. Triggers add
// and subtract in the transaction that makes the change. They only append, so writers never wait for each other.

/** Named as in `tokens`, so that one condition serves both tables. Of two of them, only whether they are null is kept. */
const KEY = "expires_on, paused, overlap_ends_at, revoked_at, successor_id";
const keyOf = (row: string): string => `${row}.expires_on, ${row}.paused, ${row}.overlap_ends_at,
  case when ${row}.revoked_at is not null then timestamptz 'epoch' end, case when ${row}.successor_id is not null then 0 end`;

const ADD = `insert into tally.tokens (${KEY}, count)`;
const addAll = (rows: string, sign: 1 | -1): string =>
  `${ADD} select ${keyOf("t")}, ${sign} * count(*) from ${rows} t group by 1, 2, 3, 4, 5`;

const TRIGGERS: readonly Trigger[] = Object.entries({
  insert: "after insert on public.tokens referencing new table as added for each statement",
  delete: "after delete on public.tokens referencing old table as removed for each statement",
  truncate: "after truncate on public.tokens for each statement",
  // By row, since only then can columns be named: recording a token's use must cost nothing here.
  update: `after update of ${KEY} on public.tokens for each row`,
}).map(([event, fires]) => ({ table: "tokens", name: `tally_${event}`, fires, calls: "tally.note_tokens" }));

const STAMP = stampOf("tally", TRIGGERS);
/** The triggers have been in force ever since the tokens were counted. */
const IS_EXACT = `exists (select from tally.counted where stamp = ${STAMP})`;

/** Changes nothing, and so locks nothing, when all is in place. In a schema of its own, because no backup needs it. */
export const INSTALL_TOKEN_TALLY = `
do $install$ begin
  if to_regclass('tally.tokens') is not null and to_regclass('tally.counted') is not null then
    if ${IS_EXACT} then return; end if;
  end if;
  lock table public.tokens in share row exclusive mode;
  create schema if not exists tally;
  drop table if exists tally.tokens, tally.counted;
  create table tally.tokens (
    expires_on date not null, paused boolean not null, overlap_ends_at timestamptz, revoked_at timestamptz,
    successor_id integer, count bigint not null, merged boolean not null default false);
  create or replace function tally.note_tokens() ${TRIGGER_FUNCTION} as $body$ begin
    if tg_op = 'INSERT' then ${addAll("added", 1)};
    elsif tg_op = 'DELETE' then ${addAll("removed", -1)};
    elsif tg_op = 'UPDATE' then ${ADD} values (${keyOf("old")}, -1), (${keyOf("new")}, 1);
    else truncate tally.tokens;
    end if;
    return null;
  end $body$;
  ${createTriggers(TRIGGERS)}
  ${addAll("public.tokens", 1)};
  create table tally.counted as select ${STAMP} as stamp;
end $install$`;

/**
 * How many tokens meet a condition on their expiry, on `paused`, on whether an overlap is running, and on whether they are
 * revoked or have a successor. Null while the tally is in doubt, which lasts until the next start.
 */
export async function talliedTokens(db: Database, where: SQL): Promise<number | null> {
  const total = sql<number | null>`case when ${sql.raw(IS_EXACT)} then coalesce(sum(count), 0)::integer end`;
  return onlyRow(await db.select({ total }).from(sql`tally.tokens`).where(where)).total;
}

/** Keeps the tally short. An overlap that ended a day ago, by any node's clock, is as good as none. */
export async function mergeTally(db: Database, now: Date): Promise<void> {
  await db.execute(sql`
    with parts as (
      delete from tally.tokens where ctid = any(array(
        select ctid from tally.tokens where exists (select from tally.tokens where not merged) for update skip locked))
      returning *)
    insert into tally.tokens (${sql.raw(KEY)}, count, merged)
    select expires_on, paused,
      case when overlap_ends_at > ${now.toISOString()}::timestamptz - interval '1 day' then overlap_ends_at end,
      revoked_at, successor_id, sum(count), true
    from parts group by 1, 2, 3, 4, 5 having sum(count) <> 0`);
}
