import { type SQL, sql } from "drizzle-orm";
import { isBeingReplaced } from "@/lib/catalog/renames";
import type { Catalog, LegacyScope } from "@/lib/catalog/types";
import { DAY_MS } from "@/lib/tokens/days";
import { UNUSED_DAYS } from "@/lib/tokens/limits";
import { allOf, anyOf, texts } from "./conditions";
import { hasLegacyScope } from "./holders";
import { firstCreatedAt, hasScope, isLive, type Lens } from "./lens";
import { FINDINGS, type FindingKind, TOKEN_BREADTHS, type TokenBreadth } from "./options";

export const holdsEverything = ({ permissions }: LegacyScope): boolean => permissions === "all";

/** The destructive bundles that a legacy scope shares a permission with. `legacy_api` speaks for one that holds all. */
export const destructiveIn = (catalog: Catalog, { permissions }: LegacyScope): string[] =>
  [...catalog.assignable.values()]
    .filter(
      (bundle) => bundle.destructive && permissions !== "all" && bundle.permissions.some((raw) => permissions.has(raw)),
    )
    .map(({ name }) => name);

// All of a bot's memberships are its one place.
const ALL_MEMBERSHIPS = sql`(seen.access = 'all_memberships' and users.bot_place_id is null)`;
const WHOLE_GROUP = sql`(seen.place_type = 'group' or (seen.access = 'all_memberships' and users.bot_place_type = 'group'))`;

/** Of a scope, as `seen`: it covers places that nobody named. */
export const IS_BROAD = sql<boolean>`coalesce(${ALL_MEMBERSHIPS} or ${WHOLE_GROUP} or seen.access = 'instance', false)`;

export function findingConditions(lens: Lens): Record<FindingKind, SQL> {
  const { catalog, now, legacyScopes } = lens;
  const bundles = [...catalog.assignable.values()];
  const destructive = bundles.filter((bundle) => bundle.destructive).map(({ name }) => name);
  // A name that a migration is replacing needs nobody's attention.
  const current = bundles
    .filter(({ name, deprecated }) => !deprecated || isBeingReplaced(catalog, name))
    .map(({ name }) => name);
  const risky = [...catalog.legacyScopes.values()].filter((scope) => destructiveIn(catalog, scope).length > 0);
  const idleSince = new Date(now.getTime() - UNUSED_DAYS * DAY_MS).toISOString();
  return {
    legacy_api: hasLegacyScope(catalog, holdsEverything),
    broad_destructive: anyOf(
      hasScope(lens, sql`${IS_BROAD} and seen.permissions && ${texts(destructive)}`),
      sql`users.bot_place_type is distinct from 'project' and ${legacyScopes} && ${texts(risky.map(({ name }) => name))}`,
    ),
    unused: sql`coalesce(${lens.lastUsedAt}, ${firstCreatedAt}) <= ${idleSince}`,
    owner_blocked: sql`users.blocked`,
    stale_permission: anyOf(
      hasScope(lens, sql`not seen.permissions <@ ${texts(current)}`),
      sql`not ${legacyScopes} <@ ${texts(catalog.legacyScopes.keys())}`,
    ),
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
    instance: hasScope(lens, sql`seen.access = 'instance'`),
    all_memberships: hasScope(lens, ALL_MEMBERSHIPS),
    groups: hasScope(lens, WHOLE_GROUP),
    projects: hasScope(lens, sql`seen.access <> 'user'`),
    account: sql`true`,
  };
  return sql`case ${sql.join(
    TOKEN_BREADTHS.map((breadth) => sql`when ${is[breadth]} then ${breadth}::text`),
    sql` `,
  )} end`;
}
