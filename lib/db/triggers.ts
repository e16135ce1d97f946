// As the owner, so that whoever may write to a table can.
export const TRIGGER_FUNCTION =
  "returns trigger language plpgsql security definer set search_path = pg_catalog, pg_temp";

export interface Trigger {
  readonly table: string;
  readonly name: string;
  /** All of its definition between the name and the function. */
  readonly fires: string;
  readonly calls: string;
}

/** They fire for replication and bulk loads too. */
export const createTriggers = (triggers: readonly Trigger[]): string =>
  triggers
    .map(
      ({ table, name, fires, calls }) => `
    create or replace trigger ${name} ${fires} execute function ${calls}();
    alter table public.${table} enable always trigger ${name};`,
    )
    .join("");

/** Null unless every trigger is in force. It changes whenever one is dropped or disabled, however briefly. */
export const stampOf = (prefix: string, triggers: readonly Trigger[]): string => `(
  select sum(t.oid::bigint + t.xmin::text::bigint) from pg_trigger t
  where t.tgrelid = any('{${[...new Set(triggers.map(({ table }) => `public.${table}`))]}}'::regclass[])
    and t.tgname like '${prefix}%' and t.tgenabled = 'A'
  having count(*) = ${triggers.length})`;
