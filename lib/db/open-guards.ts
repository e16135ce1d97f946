import { INSTALL_ACCESS_FUNCTION } from "./access-function";
import { INSTALL_TOKEN_TALLY } from "./token-tally";

/**
 * What the schema cannot express. It runs after every migration, under the same lock, and changes nothing when it is
 * already in place, so that a starting node takes no lock on a table that others are writing to.
 */
export const INSTALL_GUARDS = `
do $install$ begin
  if not exists (
    select from pg_trigger
    where tgrelid = 'audit_events'::regclass and tgname = 'audit_events_append_only' and tgenabled = 'A'
  ) then
    create or replace function refuse_audit_change() returns trigger language plpgsql as $body$ begin
      raise exception 'The audit log is append-only: % is refused.', tg_op using errcode = 'restrict_violation';
    end $body$;
    create or replace trigger audit_events_append_only before update or delete or truncate on audit_events
      for each statement execute function refuse_audit_change();
    alter table audit_events enable always trigger audit_events_append_only;
  end if;
end $install$;
${INSTALL_ACCESS_FUNCTION};
${INSTALL_TOKEN_TALLY}`;
