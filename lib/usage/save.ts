import { type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { inSlices, manyRows } from "@/lib/db/many-rows";
import { addDays, startOf } from "@/lib/tokens/days";
import type { Batch, Tally } from "./batch";
import { ADDRESSES_KEPT, COUNTS_KEPT_DAYS, EVERY_TOKEN, RECENT_CALLS_KEPT } from "./limits";

/** An index entry has a size limit, and one row that broke it would fail every later batch. */
const storable = (name: string): string => name.slice(0, 255).toWellFormed();

const instantOf = (ms: string): SQL => sql.raw(`to_timestamp(${ms}::float8 / 1000)`);
const LAST_DAY = sql`date '1970-01-01' + (last_ms / 86400000)::integer`;

async function saveCounts({ counts }: Batch): Promise<SQL> {
  const given = await manyRows(counts.values(), {
    numbers: {
      lineage_id: (row) => row.lineageId,
      place_id: (row) => row.placeId,
      count: (row) => row.count,
      last_ms: (row) => row.lastMs,
    },
    shared: ({ boundaryType, outcome }) => ({ boundary_type: boundaryType, outcome }),
    sharedColumns: "boundary_type text, outcome text",
  });
  return sql`
    insert into decision_counts (lineage_id, day, boundary_type, place_id, outcome, count, last_at)
    select lineage_id, ${LAST_DAY}, boundary_type, place_id, outcome, count, ${instantOf("last_ms")}
    from ${given} order by 1, 2, 3, 4, 5
    on conflict on constraint decision_counts_key do update
    set count = decision_counts.count + excluded.count, last_at = greatest(decision_counts.last_at, excluded.last_at)`;
}

interface UseRow extends Tally {
  readonly permission: string | null;
}

/** One row for each permission. Two notes can share a row, when they asked for overlapping sets. */
async function useRows({ tallies }: Batch): Promise<Iterable<UseRow>> {
  const merged = new Map<string, UseRow>();
  await inSlices(tallies, ([tallyKey, { use, lineageId, sudo, count, calls, lastMs, addresses }]) => {
    const { kind, boundaryType, placeId, restricted, outcome } = use;
    const prefix = `${tallyKey.slice(0, -use.key.length)} ${kind} ${boundaryType} ${placeId} ${restricted} ${outcome}`;
    [...new Set(use.permissions.length > 0 ? use.permissions : [null])].forEach((permission, index) => {
      const key = `${prefix} ${permission} ${storable(use.operation)}`;
      const known = merged.get(key);
      merged.set(key, {
        lineageId,
        sudo,
        use,
        permission,
        count: count + (known?.count ?? 0),
        calls: (index === 0 ? calls : 0) + (known?.calls ?? 0),
        lastMs: Math.max(lastMs, known?.lastMs ?? 0),
        addresses: known ? [...new Set([...known.addresses, ...addresses])].slice(0, ADDRESSES_KEPT) : addresses,
      });
    });
  });
  return merged.values();
}

async function saveUses(batch: Batch): Promise<SQL> {
  const given = await manyRows(await useRows(batch), {
    numbers: {
      lineage_id: (row) => row.lineageId,
      place_id: (row) => row.use.placeId,
      count: (row) => row.count,
      calls: (row) => row.calls,
      last_ms: (row) => row.lastMs,
    },
    shared: ({ use: { kind, operation, boundaryType, restricted, outcome }, permission, sudo, addresses }) => ({
      kind,
      operation: storable(operation),
      permission,
      boundary_type: boundaryType,
      restricted,
      sudo,
      outcome,
      addresses,
    }),
    sharedColumns: `kind text, operation text, permission text, boundary_type text, restricted boolean, sudo boolean,
      outcome text, addresses text[]`,
  });
  return sql`
    insert into permission_uses as known (lineage_id, day, kind, operation, permission, boundary_type, place_id, restricted,
      sudo, outcome, count, calls, last_at, addresses)
    select lineage_id, ${LAST_DAY}, kind, operation, permission, boundary_type, place_id, restricted,
      sudo, outcome, count, calls, ${instantOf("last_ms")}, addresses
    from ${given} order by 1, 2, 3, 4, 5, 6, 7, 8, 9, 10
    on conflict on constraint permission_uses_key do update
    set count = known.count + excluded.count, calls = known.calls + excluded.calls,
      last_at = greatest(known.last_at, excluded.last_at),
      addresses = case when known.addresses @> excluded.addresses then known.addresses else
        (known.addresses || array(select unnest(excluded.addresses) except select unnest(known.addresses)))[1:${sql.raw(String(ADDRESSES_KEPT))}] end`;
}

async function saveRecent(batch: Batch): Promise<SQL> {
  let position = 0;
  const given = await manyRows(batch.recent(), {
    numbers: {
      lineage_id: (call) => call.lineageId,
      token_id: (call) => call.tokenId,
      ms: (call) => call.ms,
      // A list's place is where it was asked for, which need not be of its rows' type.
      place_id: ({ use }) => (use.kind === "list" ? null : use.placeId),
      // Ids are given in this order, and they settle that of calls in one millisecond.
      position: () => position++,
    },
    shared: ({ use: { operation, permissions, boundaryType, outcome }, address }) => ({
      operation: storable(operation),
      permissions,
      boundary_type: boundaryType,
      outcome,
      address,
    }),
    sharedColumns: "operation text, permissions text[], boundary_type text, outcome text, address text",
  });
  return sql`
    insert into recent_calls (lineage_id, token_id, at, operation, permissions, boundary_type, place_id, outcome, address)
    select lineage_id, token_id, ${instantOf("ms")}, operation, permissions, boundary_type, place_id, outcome, address
    from ${given} order by lineage_id, given.position`;
}

const saveGaps = (cause: string, gaps: ReadonlyMap<number, number>): SQL => sql`
  insert into usage_gaps (lineage_id, cause, until)
  select key::integer, ${cause}, ${instantOf("value")}
  from json_each_text(${JSON.stringify(Object.fromEntries(gaps))}::text::json) order by 1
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
