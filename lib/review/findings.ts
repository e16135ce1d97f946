import { type SQL, sql } from "drizzle-orm";
import type { Catalog, LegacyScope } from "@/lib/catalog/types";
import { DAY_MS } from "@/lib/tokens/days";
import { UNUSED_DAYS } from "@/lib/tokens/limits";
import { allAmong, allOf, anyAmong, anyOf } from "./conditions";
import { hasLegacyScope } from "./holders";
import { firstCreatedAt, isLive, type Lens } from "./lens";
import { FINDINGS, type FindingKind, TOKEN_BREADTHS, type TokenBreadth } from "./options";
import { hasTrait } from "./traits";

export const holdsEverything = ({ permissions }: LegacyScope): boolean => permissions === "all";

/** The destructive bundles that a legacy scope shares a permission with. `legacy_api` speaks for one that holds all. */
export const destructiveIn = (catalog: Catalog, { permissions }: LegacyScope): string[] =>
  [...catalog.assignable.values()]
    .filter(
      (bundle) => bundle.destructive && permissions !== "all" && bundle.permissions.some((raw) => permissions.has(raw)),
    )
    .map(({ name }) => name);

// All of a bot's memberships are its one place, so they are broad unless that is a project.
const NO_PROJECT_BOT = sql`users.bot_place_type is distinct from 'project'`;

/** Of a scope, as `seen`: it covers places that nobody named. */
export const IS_BROAD = sql<boolean>`coalesce(seen.access = 'instance' or seen.place_type = 'group'
  or (seen.access = 'all_memberships' and ${NO_PROJECT_BOT}), false)`;

export function findingConditions(lens: Lens): Record<FindingKind, SQL> {
  const { catalog, now, legacyScopes } = lens;
  const risky = [...catalog.legacyScopes.values()]
    .filter((scope) => destructiveIn(catalog, scope).length > 0)
    .map(({ name }) => name);
  const idleSince = new Date(now.getTime() - UNUSED_DAYS * DAY_MS).toISOString();
  return {
    legacy_api: hasLegacyScope(catalog, holdsEverything),
    broad_destructive: anyOf(
      sql`case when ${NO_PROJECT_BOT} then ${hasTrait(lens, "destroys_in_unnamed_places")}
        else ${hasTrait(lens, "destroys_in_group_or_instance")} end`,
      allOf(NO_PROJECT_BOT, anyAmong(legacyScopes, risky)),
    ),
    // A token that is old enough itself spares the look-up of its lineage.
    unused: sql`coalesce(${lens.lastUsedAt} <= ${idleSince},
      tokens.created_at <= ${idleSince} or ${firstCreatedAt} <= ${idleSince})`,
    owner_blocked: sql`users.blocked`,
    stale_permission: anyOf(hasTrait(lens, "stale"), sql`not ${allAmong(legacyScopes, catalog.legacyScopes.keys())}`),
  };
}

/** Empty for a token that has ended. */
export function findingsOf(lens: Lens): SQL<FindingKind[]> {
  const is = findingConditions(lens);
  const each = FINDINGS.map((kind) => sql`case when ${allOf(isLive(lens), is[kind])} then ${kind}::text end`);
  return sql`array_remove(array[${sql.join(each, sql`, `)}], null)`;
}

export function breadthOf(lens: Lens): SQL<TokenBreadth> {
  const is: Record<TokenBreadth, SQL> = {
    everything: hasLegacyScope(lens.catalog, holdsEverything),
    legacy: sql`tokens.legacy_scopes is not null`,
    instance: hasTrait(lens, "instance"),
    all_memberships: allOf(sql`users.bot_place_id is null`, hasTrait(lens, "all_memberships")),
    groups: anyOf(
      hasTrait(lens, "group"),
      allOf(sql`users.bot_place_type = 'group'`, hasTrait(lens, "all_memberships")),
    ),
    projects: hasTrait(lens, "beyond_account"),
    account: sql`true`,
  };
  return sql`case ${sql.join(
    TOKEN_BREADTHS.map((breadth) => sql`when ${is[breadth]} then ${breadth}::text`),
    sql` `,
  )} end`;
}
