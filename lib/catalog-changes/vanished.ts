import { eq, type SQL, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { Page, type PageRequest } from "@/lib/db/page";
import { places, users } from "@/lib/db/schema/directory";
import { tokenRules } from "@/lib/db/schema/rules";
import { tokens } from "@/lib/db/schema/tokens";
import { dayOf } from "@/lib/tokens/days";
import { textArray } from "./rename/holders";

/** A query for each name that a live token holds and the catalog lacks: `token_id`, `name`, `legacy`. */
function holdings(catalog: Catalog, now: Date): SQL {
  const isGone = (known: Iterable<string>): SQL => sql`held not in (select unnest(${textArray([...known])}))`;
  const live = sql`t.revoked_at is null and t.expires_on > ${dayOf(now)}`;
  return sql`(
    select t.id as token_id, held as name, false as legacy
      from token_scopes s join tokens t on t.id = s.token_id, unnest(s.permissions) held
      where ${live} and ${isGone(catalog.assignable.keys())}
    union select t.id, held, true from tokens t, unnest(t.legacy_scopes) held
      where t.legacy_scopes is not null and ${live} and ${isGone(catalog.legacyScopes.keys())}) gone`;
}

export function vanishedNames(
  db: Database,
  catalog: Catalog,
  now: Date,
): Promise<{ name: string; legacy: boolean; tokens: number }[]> {
  return db
    .select({ name: sql<string>`name`, legacy: sql<boolean>`legacy`, tokens: sql<number>`count(*)::integer` })
    .from(holdings(catalog, now))
    .groupBy(sql`name, legacy`)
    .orderBy(sql`name, legacy`);
}

export interface VanishedHolder {
  readonly id: number;
  readonly name: string;
  readonly username: string;
  readonly expiresOn: string;
  readonly names: string[];
}

/** Oldest first. */
export async function vanishedHolders(
  db: Database,
  catalog: Catalog,
  now: Date,
  { page, per_page }: PageRequest,
): Promise<Page<VanishedHolder>> {
  const holders = sql`(select token_id, array_agg(name order by name) as names, count(*) over () as total
    from ${holdings(catalog, now)} group by token_id order by token_id
    limit ${per_page} offset ${(page - 1) * per_page}) holders`;
  const rows = await db
    .select({
      id: tokens.id,
      name: tokens.name,
      username: users.username,
      expiresOn: tokens.expiresOn,
      names: sql<string[]>`holders.names`,
      total: sql`holders.total`.mapWith(Number),
    })
    .from(tokens)
    .innerJoin(holders, sql`holders.token_id = tokens.id`)
    .innerJoin(users, eq(users.id, tokens.userId))
    .orderBy(tokens.id);
  const pastTheEnd = rows.length === 0 && page > 1;
  const total = pastTheEnd ? (await vanishedHolders(db, catalog, now, { page: 1, per_page: 1 })).total : rows[0]?.total;
  return new Page(rows, total ?? 0, { page, per_page });
}

/** Such a name forbids nothing. `path` is null for the instance. */
export async function rulesWithVanishedNames(
  db: Database,
  catalog: Catalog,
): Promise<{ groupId: number | null; path: string | null; names: string[] }[]> {
  const rules = await db
    .select({ groupId: tokenRules.groupId, path: places.fullPath, names: tokenRules.forbiddenPermissions })
    .from(tokenRules)
    .leftJoin(places, eq(places.id, tokenRules.groupId))
    .orderBy(sql`full_path nulls first`);
  return rules
    .map((rule) => ({ ...rule, names: rule.names.filter((name) => !catalog.assignable.has(name)) }))
    .filter(({ names }) => names.length > 0);
}
