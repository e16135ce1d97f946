import { type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { manyRows } from "@/lib/db/many-rows";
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

/** What is left to do for a token: it was passed over, or its use must be passed on to its newest successor. */
export type Leftover = "held" | { readonly successorId: number };

/** Passes over a token that a transaction holds, so a batch can neither wait for one nor deadlock with it. */
export async function saveUses(db: Database, uses: readonly Use[]): Promise<Map<number, Leftover>> {
  const given = await manyRows(uses, {
    numbers: { id: (use) => use.id, ms: (use) => use.at },
    shared: ({ addresses, retiring }) => ({ addresses, retiring }),
    sharedColumns: "addresses text[], retiring boolean",
  });
  const result = await db.execute(sql`
    with uses as (
      select id::integer, to_timestamp(ms::float8 / 1000) as at, addresses, retiring,
        (select true from tokens where tokens.id = given.id::integer for no key update skip locked) is true as free
      from ${given}
    ), saved as (
      update tokens t set
        last_used_at = greatest(t.last_used_at, u.at),
        last_used_ips = ${merged("last_used_ips")},
        overlap_used_at = case when u.retiring then greatest(t.overlap_used_at, u.at) else t.overlap_used_at end,
        overlap_ips = case when u.retiring then ${merged("overlap_ips")} else t.overlap_ips end,
        retry_salt = case when u.at < t.created_at + make_interval(secs => ${RETRY_MS / 1000}) then t.retry_salt end
      from uses u where u.free and t.id = u.id
      returning t.id, t.lineage_id, t.successor_id
    )
    select id, null as successor from uses where not free and (select true from tokens where tokens.id = uses.id)
    union all
    select saved.id, n.id from saved join tokens n on n.lineage_id = saved.lineage_id and n.successor_id is null
    where saved.successor_id is not null`);
  const { rows } = result as { rows: { id: number; successor: number | null }[] };
  return new Map(rows.map(({ id, successor }) => [id, successor === null ? "held" : { successorId: successor }]));
}
