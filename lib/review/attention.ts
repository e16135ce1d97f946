import { type SQL, sql } from "drizzle-orm";
import { allOf, anyOf, integers } from "./conditions";
import { findingConditions, findingsOf } from "./findings";
import { isLive, type Lens } from "./lens";

export const REVIEW_STANDINGS = ["holds", "widened", "due", "new_finding"] as const;
export type ReviewStanding = (typeof REVIEW_STANDINGS)[number];

/** The token's review under this lens, as `r`. A group's review and the instance's do not stand in for each other. */
export const ownReview = ({ group }: Lens): SQL =>
  sql`r.lineage_id = tokens.lineage_id and r.group_id is not distinct from ${group?.id ?? null}::integer`;

/** It holds a name, somewhere, that the reviewer did not see there; or a limit is looser. */
function widened(lens: Lens): SQL {
  return anyOf(
    sql`exists (select from (${lens.scopes}) seen, unnest(seen.permissions) held where not exists (
      select from jsonb_to_recordset(r.scopes) as was(access text, place_id integer, permissions jsonb)
      where was.permissions ? held and (
        was.place_id = any(seen.ancestor_ids || seen.place_id)
        or (was.place_id is null and was.access = seen.access)
        or (was.access = 'all_memberships' and seen.access in ('selected_memberships', 'personal_projects')))))`,
    sql`not ${lens.legacyScopes} <@ r.legacy_scopes`,
    sql`cardinality(r.allowed_ips) > 0 and (cardinality(tokens.allowed_ips) = 0 or exists (
      select from unnest(tokens.allowed_ips) allowed where not allowed::inet <<= any(r.allowed_ips::inet[])))`,
    sql`coalesce(tokens.rate_limit_per_minute > r.rate_limit_per_minute, r.rate_limit_per_minute is not null)`,
  );
}

/** Of the review `r`. */
export const reviewStanding = (lens: Lens): SQL<ReviewStanding> => sql`case
  when ${widened(lens)} then 'widened'
  when r.due_at <= ${lens.now.toISOString()} then 'due'
  when not ${findingsOf(lens)} <@ r.findings then 'new_finding'
  else 'holds' end`;

/** A live token with a finding and no review, or whose review has lapsed. One that is shut out has been dealt with. */
export function needsAttention(lens: Lens): SQL<boolean> {
  const { group } = lens;
  // Over many tokens, PostgreSQL answers these from one hash table. An empty table it would scan for each token.
  const isReviewed = sql`exists (select from token_reviews) and exists (select from token_reviews r where ${ownReview(lens)})`;
  const lapsed = sql`case when ${isReviewed} then (
    select case ${reviewStanding(lens)} when 'holds' then false when 'widened' then true end
    from token_reviews r where ${ownReview(lens)}) end`;
  return sql`(${allOf(
    isLive(lens),
    group &&
      sql`not exists (select from token_exclusions x where x.lineage_id = tokens.lineage_id
        and x.group_id = any(${integers([...group.ancestorIds, group.id])}))`,
    sql`coalesce(${lapsed}, ${anyOf(...Object.values(findingConditions(lens)))}, false)`,
  )})`;
}
