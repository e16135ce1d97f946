import { sql } from "drizzle-orm";
import { TOKEN } from "./access-rows";
import type { Database } from "./database";
import { createTriggers, stampOf, TRIGGER_FUNCTION, type Trigger } from "./triggers";

// Triggers note every change that could alter a decision, in the transaction that makes it, so no code path can forget.
// A note carries its transaction's id, and a reader asks for the notes that its previous snapshot could not see. That is
// exact in whatever order transactions commit, and writers only ever append, so they never wait for each other.

/** What the ids of a note are the ids of. A note with no ids puts everything in doubt. */
export type ChangeKind = "token" | "lineage" | "user" | "place";

interface Watch {
  readonly table: string;
  readonly kind: ChangeKind | "instance";
  readonly id: string;
  readonly where?: string;
  /** Nobody remembers that a row was absent, so a new token, user or place needs no note. */
  readonly events: readonly ("insert" | "update" | "delete")[];
}

const ALL = ["insert", "update", "delete"] as const;
const WATCHES: readonly Watch[] = [
  { table: "tokens", kind: "token", id: "id", events: ["delete"] },
  { table: "token_scopes", kind: "token", id: "token_id", events: ALL },
  { table: "token_approvals", kind: "lineage", id: "lineage_id", events: ALL },
  { table: "token_exclusions", kind: "lineage", id: "lineage_id", events: ALL },
  { table: "users", kind: "user", id: "id", events: ["update", "delete"] },
  { table: "memberships", kind: "user", id: "user_id", events: ALL },
  { table: "places", kind: "place", id: "id", events: ["update", "delete"] },
  { table: "token_rules", kind: "instance", id: "id", events: ALL },
  { table: "instance_values", kind: "instance", id: "0", where: "key = 'switches'", events: ALL },
];

const MOST_IDS = 1000;
const TRANSITIONS = {
  insert: "referencing new table as added",
  update: "referencing old table as removed new table as added",
  delete: "referencing old table as removed",
  truncate: "",
};

function noteFunction({ table, kind, id, where = "true" }: Watch): string {
  const idsIn = (rows: string): string => `select distinct ${id} from ${rows} where ${where}`;
  return `create or replace function freshness.note_${table}() ${TRIGGER_FUNCTION} as $body$
    declare ids integer[];
    begin
      if tg_op = 'INSERT' then ids := array(${idsIn("added")} limit ${MOST_IDS + 1});
      elsif tg_op = 'DELETE' then ids := array(${idsIn("removed")} limit ${MOST_IDS + 1});
      elsif tg_op = 'UPDATE' then ids := array(${idsIn("removed")} union ${idsIn("added")} limit ${MOST_IDS + 1});
      end if;
      if ids = '{}' then return null; end if;
      insert into freshness.changes (kind, ids)
        values ('${kind}', case when ${kind !== "instance"} and cardinality(ids) <= ${MOST_IDS} then ids end);
      return null;
    end $body$;`;
}

const TRIGGERS: readonly Trigger[] = [
  ...WATCHES.flatMap(({ table, events }) =>
    [...events, "truncate" as const].map((event) => ({
      table,
      name: `freshness_${event}`,
      fires: `after ${event} on public.${table} ${TRANSITIONS[event]} for each statement`,
      calls: `freshness.note_${table}`,
    })),
  ),
  // By row, since only then can columns be named: recording a token's use must not count as a change.
  {
    table: "tokens",
    name: "freshness_update",
    fires: `after update of ${TOKEN.columns.join(", ")} on public.tokens for each row`,
    calls: "freshness.note_token",
  },
];

export const TRIGGERS_STAMP = stampOf("freshness", TRIGGERS);

// In a schema of its own, because it is no data: transaction ids mean nothing in another database.
export const CREATE_CHANGE_LOG = `
  create schema if not exists freshness;
  create table if not exists freshness.changes (
    xid xid8 not null default pg_current_xact_id(),
    noted_at timestamptz not null default now(),
    kind text not null,
    ids integer[],
    pruned_up_to xid8
  );
  create index if not exists changes_xid on freshness.changes (xid);
  create or replace function freshness.note_token() ${TRIGGER_FUNCTION} as $body$ begin
    insert into freshness.changes (kind, ids) values ('token', array[old.id]);
    return null;
  end $body$;
  ${WATCHES.map(noteFunction).join("\n")}
  ${createTriggers(TRIGGERS)}`;

/** Leaves a note of how far it went, so that a node which had not read that far forgets all that it knows. */
export async function pruneChanges(db: Database, keepSeconds: number): Promise<void> {
  await db.execute(sql`
    with gone as (
      delete from freshness.changes where ctid = any(array(
        select ctid from freshness.changes
        where noted_at <= now() - make_interval(secs => ${keepSeconds}) limit 200000 for update skip locked))
      returning xid)
    insert into freshness.changes (kind, pruned_up_to) select 'pruned', max(xid) from gone having count(*) > 0`);
}
