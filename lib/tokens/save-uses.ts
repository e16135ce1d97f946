import { type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { RETRY_MS } from "./retry";

export const ADDRESSES_KEPT = 5;

export interface Use {
  readonly id: number;
  /** In milliseconds since 1970. */
  readonly at: number;
  /** Newest first. */
  readonly addresses: readonly string[];
  /** Of a rotated-out secret, during its overlap. */
  readonly retiring: boolean;
}

const merged = (column: string): SQL =>
  sql.raw(`case when t.${column}[1:cardinality(u.addresses)] = u.addresses then t.${column} else
    (u.addresses || array(select a from unnest(t.${column}) a where a <> all(u.addresses)))[1:${ADDRESSES_KEPT}] end`);

/**
 * Passes over a token that a transaction holds, so a batch can neither wait for one nor deadlock with it.
 * Returns the tokens that are dealt with, each with its newest successor if it has one.
 */
export async function saveUses(db: Database, uses: readonly Use[]): Promise<Map<number, number | null>> {
  const result = await db.execute(sql`
    with given as (
      select id, to_timestamp(at / 1000.0) as at, addresses, retiring
      from json_to_recordset(${JSON.stringify(uses)}::text::json) given(id integer, at bigint, addresses text[], retiring boolean)
    ), free as (
      select given.* from given, lateral (select from tokens where tokens.id = given.id for no key update skip locked) held
    ), saved as (
      update tokens t set
        last_used_at = greatest(t.last_used_at, u.at),
        last_used_ips = ${merged("last_used_ips")},
        overlap_used_at = case when u.retiring then greatest(t.overlap_used_at, u.at) else t.overlap_used_at end,
        overlap_ips = case when u.retiring then ${merged("overlap_ips")} else t.overlap_ips end,
        retry_salt = case when u.at < t.created_at + make_interval(secs => ${RETRY_MS / 1000}) then t.retry_salt end
      from free u where t.id = u.id
      returning t.id, t.lineage_id, t.successor_id
    )
    select json_agg(json_build_array(given.id, case when saved.successor_id is not null then (
      select n.id from tokens n where n.lineage_id = saved.lineage_id and n.successor_id is null) end)) as done
    from given left join saved using (id)
    where saved.id is not null or (select 1 from tokens where tokens.id = given.id) is null`);
  return new Map((result as { rows: { done: [number, number | null][] | null }[] }).rows[0]?.done);
}
