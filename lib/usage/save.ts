import { setImmediate } from "node:timers/promises";
import { type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { addDays, startOf } from "@/lib/tokens/days";
import type { Batch } from "./batch";
import { ADDRESSES_KEPT, COUNTS_KEPT_DAYS, EVERY_TOKEN, RECENT_CALLS_KEPT } from "./limits";

/** An index entry has a size limit, and one row that broke it would fail every later batch. */
const storable = (name: string): string => name.slice(0, 255).toWellFormed();

const recordsIn = (json: string): SQL => sql`json_to_recordset(${json}::text::json)`;

const SLICE = 200;

/** A large batch takes a tenth of a second to get ready, and checks must not stand still for that long. */
async function inSlices<T>(items: Iterable<T>, each: (item: T) => void): Promise<void> {
  let done = 0;
  for (const item of items) {
    each(item);
    if (++done % SLICE === 0) await setImmediate();
  }
}

async function rows<T>(items: Iterable<T>, rowOf: (item: T) => unknown = (item) => item): Promise<SQL> {
  const texts: string[] = [];
  await inSlices(items, (item) => texts.push(JSON.stringify(rowOf(item))));
  return recordsIn(`[${texts.join()}]`);
}

const instantOf = (ms: SQL): SQL => sql`to_timestamp(${ms} / 1000.0)`;
const LAST_DAY = sql`date '1970-01-01' + ("lastMs" / 86400000)::integer`;

const saveCounts = async ({ counts }: Batch): Promise<SQL> => sql`
  insert into decision_counts (lineage_id, day, boundary_type, place_id, outcome, count, last_at)
  select tokens.lineage_id, ${LAST_DAY}, c."boundaryType", c."placeId", c.outcome, sum(c.count), ${instantOf(sql`max("lastMs")`)}
  from ${await rows(counts.values())} as c(
    "tokenId" integer, "boundaryType" text, "placeId" integer, outcome text, count bigint, "lastMs" bigint)
  join tokens on tokens.id = c."tokenId"
  group by 1, 2, 3, 4, 5 order by 1, 2, 3, 4, 5
  on conflict on constraint decision_counts_key do update
  set count = decision_counts.count + excluded.count, last_at = greatest(decision_counts.last_at, excluded.last_at)`;

/** One row for each permission. Two notes can share a row, when they asked for overlapping sets. */
async function useRows({ tallies }: Batch): Promise<Iterable<object>> {
  const merged = new Map<
    string,
    { count: number; calls: number; lastMs: number; addresses: string[]; [column: string]: unknown }
  >();
  await inSlices(tallies, ([tallyKey, { use, lineageId, sudo, count, calls, lastMs, addresses }]) => {
    const { kind, boundaryType, placeId, restricted, outcome } = use;
    const operation = storable(use.operation);
    const prefix = `${tallyKey.slice(0, -use.key.length)} ${kind} ${boundaryType} ${placeId} ${restricted} ${outcome}`;
    [...new Set(use.permissions.length > 0 ? use.permissions : [null])].forEach((permission, index) => {
      const key = `${prefix} ${permission} ${operation}`;
      const known = merged.get(key);
      merged.set(key, {
        lineageId,
        kind,
        operation,
        permission,
        boundaryType,
        placeId,
        restricted,
        sudo,
        outcome,
        count: count + (known?.count ?? 0),
        calls: (index === 0 ? calls : 0) + (known?.calls ?? 0),
        lastMs: Math.max(lastMs, known?.lastMs ?? 0),
        addresses: known ? [...new Set([...known.addresses, ...addresses])].slice(0, ADDRESSES_KEPT) : addresses,
      });
    });
  });
  return merged.values();
}

const saveUses = async (batch: Batch): Promise<SQL> => sql`
  insert into permission_uses as known (lineage_id, day, kind, operation, permission, boundary_type, place_id, restricted,
    sudo, outcome, count, calls, last_at, addresses)
  select "lineageId", ${LAST_DAY}, kind, operation, permission, "boundaryType", "placeId", restricted,
    sudo, outcome, count, calls, ${instantOf(sql`"lastMs"`)}, addresses
  from ${await rows(await useRows(batch))} as u("lineageId" integer, kind text, operation text, permission text, "boundaryType" text,
    "placeId" integer, restricted boolean, sudo boolean, outcome text, count bigint, calls bigint, "lastMs" bigint,
    addresses text[])
  order by 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
  on conflict on constraint permission_uses_key do update
  set count = known.count + excluded.count, calls = known.calls + excluded.calls,
    last_at = greatest(known.last_at, excluded.last_at),
    addresses = case when known.addresses @> excluded.addresses then known.addresses else
      (known.addresses || array(select unnest(excluded.addresses) except select unnest(known.addresses)))[1:${sql.raw(String(ADDRESSES_KEPT))}] end`;

async function saveRecent(batch: Batch): Promise<SQL> {
  const calls = await rows(batch.recent(), ({ lineageId, tokenId, ms, address, use }) => {
    const { permissions, boundaryType, outcome } = use;
    const operation = storable(use.operation);
    // A list's place is where it was asked for, which need not be of its rows' type.
    const placeId = use.kind === "list" ? null : use.placeId;
    return { lineageId, tokenId, ms, address, operation, permissions, boundaryType, placeId, outcome };
  });
  return sql`
    insert into recent_calls (lineage_id, token_id, at, operation, permissions, boundary_type, place_id, outcome, address)
    select "lineageId", "tokenId", ${instantOf(sql`ms`)}, operation, permissions, "boundaryType", "placeId", outcome, address
    from ${calls} as r("lineageId" integer, "tokenId" integer, ms bigint, operation text, permissions text[],
      "boundaryType" text, "placeId" integer, outcome text, address text)`;
}

const saveGaps = (cause: string, gaps: ReadonlyMap<number, number>): SQL => sql`
  insert into usage_gaps (lineage_id, cause, until)
  select "lineageId", ${cause}, ${instantOf(sql`ms`)}
  from ${recordsIn(JSON.stringify(Array.from(gaps, ([lineageId, ms]) => ({ lineageId, ms }))))} as g("lineageId" integer, ms bigint) order by 1
  on conflict (lineage_id, cause) do update set until = greatest(usage_gaps.until, excluded.until)`;

/** One statement, so a batch is saved whole or not at all. In key order, so that two nodes cannot deadlock. */
export async function saveBatch(db: Database, batch: Batch, loggingSince: Date): Promise<void> {
  await db.execute(sql`
    with counts as (${await saveCounts(batch)}), uses as (${await saveUses(batch)}), recent as (${await saveRecent(batch)}),
      gaps as (${saveGaps("dropped", batch.gaps)})
    insert into usage_gaps (lineage_id, cause, until) values (${EVERY_TOKEN}, 'log_began', ${loggingSince.toISOString()})
    on conflict do nothing`);
}

/** Rows that another node is deleting are left to it. */
export async function trimRecent(db: Database, lineageIds: readonly number[]): Promise<void> {
  await db.execute(sql`
    delete from recent_calls where ctid = any(array(
      select old.ctid from json_array_elements_text(${JSON.stringify(lineageIds)}::text::json) as busy(id),
        lateral (select at, id from recent_calls where lineage_id = busy.id::integer
          order by at desc, id desc offset ${RECENT_CALLS_KEPT} limit 1) as edge,
        lateral (select ctid from recent_calls where lineage_id = busy.id::integer and (at, id) <= (edge.at, edge.id)
          for update skip locked) as old))`);
}

export const firstKeptDay = (today: string, keptDays: number): string => addDays(today, -keptDays);

/** The gap is recorded with it, so that a longer retention later does not pass the pruned days off as quiet ones. */
export async function prune(db: Database, today: string, keptDays: number): Promise<void> {
  const first = firstKeptDay(today, keptDays);
  await db.execute(sql`
    with counts as (delete from decision_counts where day < ${addDays(today, -COUNTS_KEPT_DAYS)}),
      uses as (delete from permission_uses where day < ${first}),
      recent as (delete from recent_calls where at < ${startOf(first).toISOString()})
    ${saveGaps("retention", new Map([[EVERY_TOKEN, startOf(first).getTime()]]))}`);
}
