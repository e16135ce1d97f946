import { type SQL, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { readSwitches } from "@/lib/governance/switches";
import type { Switches } from "@/lib/policy/types";
import { anyOf, integers, texts } from "./conditions";
import { legacyHoldsAny, placePermissions } from "./holders";
import { tokensReaching } from "./reach";

/**
 * What one reviewer may see. Every row, filter, finding and chart reads a token through this and never directly, so
 * that a group learns nothing of a token's other parts. The SQL is over `tokens` joined to their owners in `users`.
 */
export interface Lens {
  readonly catalog: Catalog;
  readonly switches: Switches;
  readonly now: Date;
  /** Null for the instance. */
  readonly group: PlaceRow | null;
  /** The tokens that are listed at all. */
  readonly listed: SQL;
  /** Those of them that are seen whole: on a group, its own bots'. */
  readonly whole: SQL<boolean>;
  /** A query for the token's scopes: `id`, `access`, `place_id`, `place_type`, `path`, `ancestor_ids`, `permissions`. */
  readonly scopes: SQL;
  /** Null on a fine-grained token. */
  readonly legacyScopes: SQL<string[] | null>;
  readonly lastUsedAt: SQL;
  /** The condition on the token's `decision_counts`, as `d`. */
  readonly decisions: SQL;
  /** The query joins `traitsOfAll`. Never on a group. */
  readonly traitsJoined?: boolean;
}

const scopesQuery = (shownPlace: SQL, where: SQL): SQL => sql`
  select s.id, s.access, shown.id as place_id, shown.type as place_type, shown.full_path as path, shown.ancestor_ids,
    s.permissions
  from token_scopes s left join places shown on shown.id = ${shownPlace} where s.token_id = tokens.id and ${where}`;

const OWN_DECISIONS = sql`d.lineage_id = tokens.lineage_id`;

type Facts = Pick<Lens, "catalog" | "switches" | "now">;

const instanceLens = (facts: Facts): Lens => ({
  ...facts,
  group: null,
  listed: sql`tokens.successor_id is null`,
  whole: sql`true`,
  scopes: scopesQuery(sql`s.place_id`, sql`true`),
  legacyScopes: sql`tokens.legacy_scopes`,
  lastUsedAt: sql`tokens.last_used_at`,
  decisions: OWN_DECISIONS,
});

const placesIn = (groupId: number): SQL =>
  sql`(select q.id from places q where q.id = ${groupId} or q.ancestor_ids @> ${integers([groupId])})`;

/** What a group may know of a token's use. */
export function usageSeenBy(groupId: number): Pick<Lens, "whole" | "decisions" | "lastUsedAt"> {
  const tree = placesIn(groupId);
  const whole = sql<boolean>`coalesce(users.bot_place_id in ${tree}, false)`;
  const decisions = sql`${OWN_DECISIONS} and (${whole} or d.place_id in ${tree})`;
  const lastUsedAt = sql`case when ${whole} then tokens.last_used_at else (
    select max(d.last_at) from decision_counts d where ${decisions} and d.outcome = 'allowed') end`;
  return { whole, decisions, lastUsedAt };
}

function groupLens(facts: Facts, group: PlaceRow): Lens {
  const { catalog } = facts;
  const tree = placesIn(group.id);
  const { whole, decisions, lastUsedAt } = usageSeenBy(group.id);
  const above = sql`s.place_id = any(${integers(group.ancestorIds)})`;
  const atPlaces = placePermissions(catalog);
  const legacyHere = [...catalog.legacyScopes.values()].filter((scope) =>
    scope.tokenTypes.some((kind) => legacyHoldsAny(scope, kind, atPlaces)),
  );
  return {
    ...facts,
    group,
    whole,
    decisions,
    listed: sql`(tokens.successor_id is null and ${anyOf(
      whole,
      sql`tokens.id in (select s.token_id from token_scopes s where s.place_id in ${tree})`,
      tokensReaching({ ...facts, place: group, below: true, evenIfStopped: true }),
    )})`,
    // A scope on a group above is shown as one on this group, which is the part of it that lies here.
    scopes: scopesQuery(
      sql`case when ${above} then ${group.id} else s.place_id end`,
      anyOf(whole, above, sql`s.access = 'all_memberships'`, sql`s.place_id in ${tree}`),
    ),
    legacyScopes: sql`case when ${whole} or tokens.legacy_scopes is null then tokens.legacy_scopes else array(
      select held from unnest(tokens.legacy_scopes) held
      where held = any(${texts(legacyHere.map(({ name }) => name))})) end`,
    lastUsedAt,
  };
}

export async function openLens(db: Database, catalog: Catalog, group: PlaceRow | null, now: Date): Promise<Lens> {
  const facts = { catalog, now, switches: await readSwitches(db) };
  return group ? groupLens(facts, group) : instanceLens(facts);
}

/** The token has a scope, as `seen`, that meets the condition. */
export const hasScope = (lens: Lens, condition: SQL): SQL =>
  sql`exists (select from (${lens.scopes}) seen where ${condition})`;

export const isLive = ({ now }: Lens): SQL =>
  sql`(tokens.revoked_at is null and tokens.expires_on > ${now.toISOString().slice(0, 10)})`;

/** When the first token of the lineage was made: rotation does not make a token new. */
export const firstCreatedAt = sql`(select min(earlier.created_at) from tokens earlier where earlier.lineage_id = tokens.lineage_id)`;
