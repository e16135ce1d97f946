import { type SQL, sql } from "drizzle-orm";
import { isBeingReplaced } from "@/lib/catalog/renames";
import type { Catalog } from "@/lib/catalog/types";
import { allAmong, anyAmong } from "./conditions";
import { hasScope, type Lens } from "./lens";

/** What breadth and findings ask of a scope, as `seen`. None speaks of the owner, so scopes can be summed up alone. */
const TRAITS = {
  instance: () => sql`seen.access = 'instance'`,
  all_memberships: () => sql`seen.access = 'all_memberships'`,
  group: () => sql`seen.place_type = 'group'`,
  beyond_account: () => sql`seen.access <> 'user'`,
  destroys_in_group_or_instance: (catalog: Catalog) =>
    sql`(seen.access = 'instance' or seen.place_type = 'group') and ${isDestructive(catalog)}`,
  destroys_in_unnamed_places: (catalog: Catalog) =>
    sql`(seen.access in ('instance', 'all_memberships') or seen.place_type = 'group') and ${isDestructive(catalog)}`,
  stale: (catalog: Catalog) => sql`not ${allAmong(sql`seen.permissions`, currentNames(catalog))}`,
};

function isDestructive({ assignable }: Catalog): SQL {
  const names = [...assignable.values()].filter(({ destructive }) => destructive).map(({ name }) => name);
  return anyAmong(sql`seen.permissions`, names);
}

// A name that a migration is replacing needs nobody's attention.
const currentNames = (catalog: Catalog): string[] =>
  [...catalog.assignable.values()]
    .filter(({ name, deprecated }) => !deprecated || isBeingReplaced(catalog, name))
    .map(({ name }) => name);

/** One of the token's scopes has the trait. */
export const hasTrait = (lens: Lens, trait: keyof typeof TRAITS): SQL =>
  lens.traitsJoined ? sql`(traits.${sql.identifier(trait)} is true)` : hasScope(lens, TRAITS[trait](lens.catalog));

/**
 * A table, `traits`, with a row for each token that has a scope. One pass over all scopes is far quicker than a look-up
 * for each token and trait. It sees every scope, so it is for the instance's lens alone.
 */
export function traitsOfAll(catalog: Catalog): SQL {
  const columns = Object.entries(TRAITS).map(([name, is]) => sql`bool_or(${is(catalog)}) as ${sql.identifier(name)}`);
  // A join to `places` would lose the index's order, and the grouping would then spill to disk.
  return sql`(select seen.token_id, ${sql.join(columns, sql`, `)} from (
    select s.token_id, s.access, s.permissions,
      case when exists (select from places g where g.id = s.place_id and g.type = 'group') then 'group' end as place_type
    from token_scopes s) seen group by seen.token_id) traits`;
}
