import pg from "pg";
import { openDatabase } from "@/lib/db/open";
import { digestOf, generateSecret } from "@/lib/tokens/secret";

export interface Size {
  readonly tokens: number;
  /** A multiple of 100. */
  readonly projects: number;
}

/** What every token holds on one project, and on one subgroup. */
export const ON_PROJECT = ["read_job", "run_job", "download_code"];
export const ON_SUBGROUP = ["read_pipeline", "read_label", "read_member"];

const BATCH = 20_000;
const TOKENS_A_USER = 10;

/** Token 0 is an admin's, with the scope `api`. Tokens 1 to `size.tokens` are fine-grained, and all work. */
export function secretOf(token: number): string {
  const entropy = Buffer.alloc(4);
  entropy.writeUInt32BE(token);
  return generateSecret("swpat_", entropy);
}

/**
 * Projects have the ids 1 to `size.projects`. Ten lie in a subgroup, and ten subgroups in a top-level group.
 * Each user is a developer of one top-level group, and has ten tokens, each for a project and a subgroup in it.
 */
export function factsOf({ tokens, projects }: Size, token: number) {
  const user = ((token - 1) % Math.ceil(tokens / TOKENS_A_USER)) + 1;
  const top = (user - 1) % (projects / 100);
  const slot = Math.floor((token - 1) / Math.ceil(tokens / TOKENS_A_USER)) * 10 + (user % 10);
  const project = top * 100 + slot + 1;
  return {
    user,
    project,
    projectPath: `g${top}/s${Math.floor((project - 1) / 10)}/p${project}`,
    subgroup: projects + 1 + top * 10 + (token % 10),
    topGroup: projects + projects / 10 + 1 + top,
  };
}

function directorySql({ tokens, projects }: Size): string {
  const users = Math.ceil(tokens / TOKENS_A_USER);
  const [firstSub, firstTop] = [projects + 1, projects + projects / 10 + 1];
  return `
    insert into users (id, username, name, email, admin)
      select n, 'user' || n, 'User ' || n, 'user' || n || '@example.com', false from generate_series(1, ${users}) n
      union all select ${users + 1}, 'root', 'Root', 'root@example.com', true;
    insert into places (id, type, parent_id, ancestor_ids, full_path, name)
      select ${firstTop} + n, 'group', null, '{}'::int[], 'g' || n, 'g' || n
        from generate_series(0, ${projects / 100 - 1}) n
      union all select ${firstSub} + n, 'group', ${firstTop} + n / 10, array[${firstTop} + n / 10],
        'g' || n / 10 || '/s' || n, 's' || n from generate_series(0, ${projects / 10 - 1}) n
      union all select n + 1, 'project', ${firstSub} + n / 10, array[${firstTop} + n / 100, ${firstSub} + n / 10],
        'g' || n / 100 || '/s' || n / 10 || '/p' || n + 1, 'p' || n + 1 from generate_series(0, ${projects - 1}) n;
    insert into memberships (user_id, place_id, access_level)
      select n, ${firstTop} + (n - 1) % ${projects / 100}, 30 from generate_series(1, ${users}) n;`;
}

// Made over the last 300 days, the newest last. Three in four were used since, and all end in 31 to 65 days.
const TOKENS_SQL = `
  with given as (
    select *, now() - interval '300 days' * (1 - id / $6::float) as made
    from unnest($1::int[], $2::text[], $3::int[], $4::int[], $5::int[]) given(id, digest, owner, project, subgroup)
  ), made as (
    insert into tokens (id, lineage_id, user_id, name, digest, last_four, created_at, expires_on, last_used_at)
    select id, id, owner, 'token ' || id, digest, 'seed', made, current_date + 31 + id % 35,
      case when id % 4 > 0 then made + (now() - made) * (id % 97) / 100 end
    from given
  )
  insert into token_scopes (token_id, access, place_id, permissions)
  select id, 'selected_memberships', place, names
  from given, lateral (values (project, $7::text[]), (subgroup, $8::text[])) scope(place, names)`;

/** Migrates an empty database and fills it by SQL, which is many times quicker than the API. */
export async function seed(url: string, size: Size): Promise<void> {
  await (await openDatabase({ databaseUrl: url, dataDir: "" })).close();
  const client = new pg.Client(url);
  await client.connect();
  try {
    // Skips the checks of foreign keys, which would take most of the time.
    await client.query("set session_replication_role = replica");
    await client.query(directorySql(size));
    for (let first = 1; first <= size.tokens; first += BATCH) {
      const ids = Array.from({ length: Math.min(BATCH, size.tokens - first + 1) }, (_, i) => first + i);
      const facts = ids.map((id) => factsOf(size, id));
      const columns = (["user", "project", "subgroup"] as const).map((name) => facts.map((fact) => fact[name]));
      const digests = ids.map((id) => digestOf(secretOf(id)));
      await client.query(TOKENS_SQL, [ids, digests, ...columns, size.tokens, ON_PROJECT, ON_SUBGROUP]);
    }
    await client.query(`
      select setval(pg_get_serial_sequence('users', 'id'), (select max(id) from users)),
        setval(pg_get_serial_sequence('places', 'id'), (select max(id) from places)),
        setval(pg_get_serial_sequence('tokens', 'id'), ${size.tokens}),
        setval(pg_get_serial_sequence('tokens', 'lineage_id'), ${size.tokens});
      insert into tokens (user_id, name, digest, last_four, legacy_scopes, expires_on)
        select id, 'admin', '${digestOf(secretOf(0))}', 'seed', '{api}', current_date + 60 from users where admin`);
    await client.query("vacuum analyze");
  } finally {
    await client.end();
  }
}
