import { type SQL, sql } from "drizzle-orm";
import { type Catalog, type LegacyScope, TOKEN_TYPES, type TokenType } from "@/lib/catalog/types";
import { GOVERNING } from "@/lib/policy/rules";
import type { PlaceType, Switches } from "@/lib/policy/types";
import { dayOf } from "@/lib/tokens/days";
import { allOf, anyOf } from "./conditions";
import { bundlesHolding, legacyHoldsAny, tokenKind } from "./holders";

interface Facts {
  readonly catalog: Catalog;
  readonly switches: Switches;
  readonly now: Date;
}

/** Of a row of `token_rules`, as `rule`, and a place, as `p`. */
export const RULE_APPLIES = sql`(rule.group_id is null or rule.group_id = any(p.ancestor_ids || p.id))`;

/** For each kind of token, the sets of legacy scopes of which any one will do. */
function legacyWays(catalog: Catalog, gives: (scope: LegacyScope, kind: TokenType) => boolean): object {
  const waysFor = (kind: TokenType): string[][] =>
    [...catalog.legacyScopes.values()]
      .filter((scope) => scope.tokenTypes.includes(kind) && gives(scope, kind))
      .map(({ name, botsAlsoNeed }) => (kind !== "personal" && botsAlsoNeed ? [name, botsAlsoNeed] : [name]));
  return Object.fromEntries(TOKEN_TYPES.map((kind) => [kind, waysFor(kind)]));
}

const jsonb = (value: unknown): SQL => sql`${JSON.stringify(value)}::text::jsonb`;

const meetsOneOf = (ways: SQL, scopes: SQL): SQL =>
  sql`exists (select from jsonb_array_elements(${ways} -> ${tokenKind}) way where ${scopes} @> way)`;

/** Of a row of `token_approvals`, as `a`, and the permission `wanted`. */
function approvalAllows({ catalog, switches, now }: Facts): SQL {
  const scopes = sql`(a.approved #> '{grant,scopes}')`;
  const ranges = sql`(a.approved -> 'allowedIps')`;
  const adminMode = jsonb(legacyWays(catalog, ({ unlocks }) => unlocks === "admin_mode"));
  return allOf(
    sql`a.ends_on is null or a.ends_on > ${dayOf(now)}`,
    sql`(tokens.created_at at time zone 'UTC')::date + (a.approved ->> 'lifetimeDays')::integer > ${dayOf(now)}`,
    sql`${ranges} = '[]' or cardinality(tokens.allowed_ips) = 0 or exists (
      select from jsonb_array_elements_text(${ranges}) block where block::inet && any(tokens.allowed_ips::inet[]))`,
    switches.adminMode && anyOf(sql`not here.admin`, meetsOneOf(adminMode, scopes)),
    sql`case a.approved #>> '{grant,kind}' when 'legacy' then ${meetsOneOf(sql`wanted.legacy`, scopes)}
      when 'granular' then exists (
        select from jsonb_to_recordset(${scopes}) as s(access text, "placeId" integer, permissions jsonb)
        where s.permissions ?| wanted.bundles and (s."placeId" = any(p.ancestor_ids || p.id) or s.access = 'all_memberships'
          or (s.access = 'personal_projects' and p.owner_user_id = users.id))) end`,
  );
}

/** The token holds one of these permissions at `p` that every rule there, and every reviewer, leaves to it. */
export function withinRules(facts: Facts, type: PlaceType, permissions: readonly string[]): SQL {
  const { catalog, now } = facts;
  const wanted = permissions.map((permission) => ({
    bundles: [...bundlesHolding(catalog, [permission], type)],
    forbidden_by: [...bundlesHolding(catalog, [permission])],
    legacy: legacyWays(catalog, (scope, kind) => legacyHoldsAny(scope, kind, [permission])),
    governing: GOVERNING.includes(permission),
  }));
  const governs = sql`(wanted.governing and (rule.saved_by_lineage_id is not distinct from tokens.lineage_id
    or (here.admin and rule.group_id is not null)))`;
  const broken = anyOf(
    sql`tokens.legacy_scopes is not null and rule.forbid_legacy and coalesce(rule.forbid_legacy_from <= ${dayOf(now)}, true)`,
    sql`tokens.expires_on - (tokens.created_at at time zone 'UTC')::date > rule.max_lifetime_days`,
  );
  const approved = sql`coalesce((select (${approvalAllows(facts)}) is true from token_approvals a
    where a.lineage_id = tokens.lineage_id and a.group_id is not distinct from rule.group_id), ${governs})`;
  return sql`exists (
    select from jsonb_to_recordset(${jsonb(wanted)})
      as wanted(bundles text[], forbidden_by text[], legacy jsonb, governing boolean)
    where (here.held && wanted.bundles or ${meetsOneOf(sql`wanted.legacy`, sql`to_jsonb(tokens.legacy_scopes)`)})
      and not exists (select from token_rules rule where ${RULE_APPLIES} and ${anyOf(
        sql`rule.forbidden_permissions && wanted.forbidden_by`,
        allOf(broken, sql`not ${governs}`),
        sql`rule.require_approval and not ${approved}`,
      )}))`;
}
