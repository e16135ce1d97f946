import { createHash } from "node:crypto";
import { APPROVAL, PLACE, RULE, SCOPE, TOKEN, USE, USER } from "./access-rows";
import { CREATE_CHANGE_LOG, TRIGGERS_STAMP } from "./change-log";

/** The roles of a user with more memberships than this are looked up for each call. */
export const MOST_MEMBERSHIPS = 500;
/** Of a token's scopes, how many bring their project along. A call is likely to name one, and then needs no second read. */
const SCOPES_READ_AHEAD = 4;
const MOST_NOTES = 2000;

// A crash, a failover or a restored copy may use transaction ids again. Each of them changes one of these two times.
const SERVER = "concat(pg_postmaster_start_time(), (pg_stat_get_archiver()).stats_reset)";
const GUARDS = `${TRIGGERS_STAMP} || ' ' || pg_relation_filenode('freshness.changes')
  || ' ' || (select oid from pg_database where datname = current_database())`;

const placesBy = (list: string, condition: string): string => `
  if ${list} is not null then
    found_${list} := (select json_agg(json_build_array(asked, ${PLACE.pack("p")}))
      from unnest(${list}) asked join public.places p on ${condition});
  end if;`;

// Being stable, it reads everything from one snapshot. As a function, it keeps its plans on both engines and behind any
// connection pooler. Those plans must suit tables that were nearly empty when they were made, hence the settings.
const DEFINITION = `(
  since pg_snapshot, known_server text, known_guards text,
  digests text[], place_ids integer[], paths text[], external_ids text[]
) returns json language plpgsql stable
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off
set enable_hashjoin = off set enable_mergejoin = off set enable_memoize = off set jit = off
as $body$
declare
  seen text := pg_current_snapshot();
  server text := ${SERVER};
  guards text := known_guards;
  doubt boolean := since is null or server is distinct from known_server;
  notes json; instance json; found_tokens json; found_place_ids json; found_paths json; found_external_ids json;
begin
  if doubt or seen <> since::text then
    guards := ${GUARDS};
    select json_agg(json_build_array(kind, ids)) filter (where ids is not null),
      doubt or count(*) > ${MOST_NOTES}
        or coalesce(bool_or(ids is null and coalesce(pruned_up_to >= pg_snapshot_xmin(since), true)), false)
    into notes, doubt
    from (
      select * from freshness.changes where xid >= pg_snapshot_xmax(since) and xid < pg_snapshot_xmax(seen::pg_snapshot)
      union all
      select * from freshness.changes where xid = any(array(select pg_snapshot_xip(since)))
      limit ${MOST_NOTES + 1}) unseen;
  end if;
  if doubt or (guards = known_guards) is not true then
    notes := null;
    instance := json_build_object(
      'rules', (select json_agg(${RULE.pack("r")} order by r.group_id nulls first) from public.token_rules r),
      'switches', (select value from public.instance_values where key = 'switches'));
  end if;
  if digests is not null then
    found_tokens := (
      select json_agg(json_build_array(${TOKEN.pack("t")}, ${USE.pack("t")}, ${USER.pack("u")},
        array(select ${SCOPE.pack("s")} from public.token_scopes s where s.token_id = t.id order by s.id),
        array(select ${APPROVAL.pack("a")} from public.token_approvals a where a.lineage_id = t.lineage_id order by a.id),
        array(select e.group_id from public.token_exclusions e where e.lineage_id = t.lineage_id order by e.group_id),
        array(select array[m.place_id, m.access_level] from public.memberships m
          where m.user_id = u.id limit ${MOST_MEMBERSHIPS + 1}),
        array(select ${PLACE.pack("p")}
          from (select place_id from public.token_scopes where token_id = t.id limit ${SCOPES_READ_AHEAD}) s
          join public.places p on p.id = s.place_id and p.type = 'project')))
      from unnest(digests) asked join public.tokens t on t.digest = asked join public.users u on u.id = t.user_id);
  end if;
  ${placesBy("place_ids", "p.id = asked")}
  ${placesBy("paths", "lower(p.full_path) = asked")}
  ${placesBy("external_ids", "p.external_id = asked")}
  return json_build_array(
    seen, server, guards, instance, notes, found_tokens, found_place_ids, found_paths, found_external_ids);
end $body$`;

/** Named after its text, so that during an upgrade each node calls the one that it understands. */
export const ACCESS_FUNCTION = `freshness.read_${createHash("sha256")
  .update(DEFINITION + CREATE_CHANGE_LOG)
  .digest("hex")
  .slice(0, 12)}`;

/** Changes nothing, and so locks nothing, when all is in place. */
export const INSTALL_ACCESS_FUNCTION = `
do $install$ begin
  if to_regproc('${ACCESS_FUNCTION}') is null or to_regclass('freshness.changes') is null or ${TRIGGERS_STAMP} is null then
    ${CREATE_CHANGE_LOG}
    create or replace function ${ACCESS_FUNCTION} ${DEFINITION};
    -- With room on its page, recording a token's use touches no index.
    alter table public.tokens set (fillfactor = 90);
  end if;
end $install$`;
