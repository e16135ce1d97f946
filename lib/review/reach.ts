import { type SQL, sql } from "drizzle-orm";
import { type Catalog, TOKEN_TYPES, type TokenType } from "@/lib/catalog/types";
import { isClosed } from "@/lib/policy/switches";
import { OWNER_LEVEL, type PlaceType, type Switches } from "@/lib/policy/types";
import { dayOf } from "@/lib/tokens/days";
import { allOf, anyOf, integers, texts } from "./conditions";
import {
  appliesAt,
  bundlesHolding,
  hasLegacyScope,
  legacyHoldsAny,
  PLACE_TYPES,
  placePermissions,
  tokenKind,
} from "./holders";
import { RULE_APPLIES, withinRules } from "./within-rules";

export interface ReachQuestion {
  readonly catalog: Catalog;
  readonly switches: Switches;
  readonly now: Date;
  readonly place: { readonly id: number; readonly type: PlaceType };
  /** Raw permissions, of which any will do. Without them: anything that a caller with no token could not do there. */
  readonly permissions?: readonly string[];
  /** Any place at or below `place` will do. */
  readonly below?: boolean;
  /** Passes over what stops a token: its state, a blocked owner, a switch, a rule, a shut-out. */
  readonly evenIfStopped?: boolean;
}

/** Permissions that the same roles have and the same switches close, so that one clause can ask for them all. */
interface Alike {
  readonly type: PlaceType;
  readonly anonymous: boolean;
  readonly levels: readonly number[];
  readonly kinds: readonly TokenType[];
  readonly permissions: string[];
}

function groupAlike({ catalog, switches, place, permissions, below, evenIfStopped }: ReachQuestion): Alike[] {
  const groups = new Map<string, Alike>();
  for (const type of below && place.type === "group" ? PLACE_TYPES : [place.type]) {
    for (const permission of (permissions ?? placePermissions(catalog)).filter((name) =>
      appliesAt(catalog, name, type),
    )) {
      const features = evenIfStopped ? [] : catalog.features.filter((each) => each.permissions.has(permission));
      const traits = {
        type,
        anonymous: catalog.anonymous.has(permission),
        levels: [...catalog.roles].flatMap(([level, role]) => (role.permissions[type].has(permission) ? level : [])),
        kinds: TOKEN_TYPES.filter((kind) => !features.some((feature) => isClosed(switches, feature, kind))),
      };
      const group = groups.get(JSON.stringify(traits)) ?? { ...traits, permissions: [] };
      groups.set(JSON.stringify(traits), group);
      group.permissions.push(permission);
    }
  }
  return [...groups.values()];
}

function clause(question: ReachQuestion, { type, anonymous, levels, kinds, permissions }: Alike): SQL {
  const { catalog } = question;
  const granted = anyOf(
    sql`here.held && ${texts(bundlesHolding(catalog, permissions, type))}`,
    hasLegacyScope(catalog, (scope, kind) => legacyHoldsAny(scope, kind, permissions)),
  );
  const byRole = anyOf(anonymous && sql`p.visibility <> 'private'`, sql`here.level = any(${integers(levels)})`);
  const held = allOf(anyOf(sql`here.admin`, allOf(sql`here.at_home`, byRole)), granted);
  // Rules judge each permission by itself, which is slow, so they are asked last and only where there are some.
  const withToken = question.evenIfStopped
    ? held
    : sql`case when (${held}) is not true or here.shut_out then false
        when here.ruled then ${withinRules(question, type, permissions)} else true end`;
  return allOf(
    sql`p.type = ${type}`,
    kinds.length < TOKEN_TYPES.length && sql`${tokenKind} = any(${texts(kinds)})`,
    anonymous
      ? sql`case when p.visibility = 'public' then ${sql.raw(String(question.permissions !== undefined))} else ${withToken} end`
      : withToken,
  );
}

/** The owner's highest role on a row of `places`. */
export const ownerLevelAt = (place: SQL): SQL<number | null> => sql`greatest(
  case when ${place}.owner_user_id = users.id then ${OWNER_LEVEL}::integer end,
  (select max(m.access_level) from memberships m
    where m.user_id = users.id and m.place_id = any(${place}.ancestor_ids || ${place}.id)))`;

function atAnyOf(question: ReachQuestion, placeIds: SQL): SQL {
  const { catalog, switches } = question;
  const keepsPowers = switches.adminMode && hasLegacyScope(catalog, ({ unlocks }) => unlocks === "admin_mode");
  // `offset 0` keeps the planner from copying these subqueries into every clause.
  return sql`exists (select from places p, lateral (select
      ${allOf(sql`users.admin`, keepsPowers)} as admin,
      coalesce(users.bot_place_id = any(p.ancestor_ids || p.id), true) as at_home,
      ${ownerLevelAt(sql`p`)} as level,
      exists (select from token_rules rule where ${RULE_APPLIES}) as ruled,
      exists (select from token_exclusions x
        where x.lineage_id = tokens.lineage_id and x.group_id = any(p.ancestor_ids || p.id)) as shut_out,
      array(select unnest(s.permissions) from token_scopes s where s.token_id = tokens.id and (
        s.place_id = any(p.ancestor_ids || p.id) or s.access = 'all_memberships'
        or (s.access = 'personal_projects' and p.owner_user_id = users.id))) as held
      offset 0) here
    where p.id = any(${placeIds})
      and ${anyOf(...groupAlike(question).map((alike) => clause(question, alike)))})`;
}

/**
 * A group's projects of one visibility differ, for one token, only where its scopes, its approvals or its owner's
 * memberships name them. So any tree is settled by its groups, one project of each sort, and the named ones.
 */
function anywhereIn(question: ReachQuestion): SQL {
  const { catalog, place, permissions = placePermissions(catalog) } = question;
  const inTree = sql`(q.id = ${place.id} or q.ancestor_ids @> ${integers([place.id])})`;
  const joined = sql`select m.place_id from memberships m where m.user_id = users.id`;
  const named = sql`array(select q.id from places q where ${place.id} = any(q.ancestor_ids || q.id) and q.id = any(array(
    ${joined} union select s.place_id from token_scopes s where s.token_id = tokens.id union select users.bot_place_id
    union select jsonb_path_query(a.approved, '$.grant.scopes[*].placeId ? (@ != null)')::integer
      from token_approvals a where a.lineage_id = tokens.lineage_id)))`;
  const samples = sql`array(select min(q.id) from places q where ${inTree}
    group by q.parent_id, q.visibility, case when q.type = 'group' then q.id end)`;
  const withRole = sql`array(select q.id from places q where q.id = any(${samples})
    and (users.admin or q.visibility <> 'private' or q.ancestor_ids && array(${joined})))`;
  // Roles are no ladder, so a sample on which the owner has a role of its own cannot speak for its siblings.
  const standIns = sql`array(select (
      select q.id from places q where q.ancestor_ids @> array[taken.parent_id] and q.parent_id = taken.parent_id
        and q.type = 'project' and q.visibility = taken.visibility and q.id not in (${joined}) limit 1)
    from places taken where taken.type = 'project' and taken.id = any(array(${joined})) and array[taken.id] <@ ${samples})`;

  // The rest only saves time: it passes over tokens that cannot match.
  const mayHaveRole = sql`(users.admin
    or exists (select from places q where ${inTree} and q.visibility <> 'private')
    or users.id in (select m.user_id from memberships m join places q on q.id = m.place_id where ${inTree}
      or q.id = any(array(select unnest(top.ancestor_ids) from places top where top.id = ${place.id}))))`;
  const mayNeedSamples = anyOf(
    question.permissions?.some((name) => catalog.anonymous.has(name)) && sql`true`,
    hasLegacyScope(catalog, (scope, kind) => legacyHoldsAny(scope, kind, permissions)),
    sql`exists (select from token_scopes s left join places q on q.id = s.place_id where s.token_id = tokens.id
      and (s.access = 'all_memberships' or q.type = 'group') and s.permissions && ${texts(bundlesHolding(catalog, permissions))})`,
  );
  const candidates = sql`${named} || case when ${mayNeedSamples} then ${standIns} || ${withRole} else '{}' end`;
  return sql`case when ${mayHaveRole} then ${atAnyOf(question, candidates)} else false end`;
}

function atOne(question: ReachQuestion): SQL {
  const { id } = question.place;
  // This only saves time: among a million tokens, few have an owner with any role here.
  const mayHaveRole = sql`(users.admin
    or (select q.visibility <> 'private' from places q where q.id = ${id})
    or users.id = (select q.owner_user_id from places q where q.id = ${id})
    or users.id in (select m.user_id from places q join memberships m on m.place_id = any(q.ancestor_ids || q.id)
      where q.id = ${id}))`;
  return sql`case when ${mayHaveRole} then ${atAnyOf(question, integers([id]))} else false end`;
}

function usable({ switches, now }: ReachQuestion): SQL {
  return allOf(
    sql`tokens.revoked_at is null and tokens.expires_on > ${dayOf(now)} and not tokens.paused and not users.blocked`,
    switches.fineGrainedTokens !== "on" &&
      anyOf(
        sql`tokens.legacy_scopes is not null`,
        switches.fineGrainedTokens === "chosen" && sql`users.id = any(${integers(switches.chosenUserIds)})`,
      ),
  );
}

/**
 * `decide` as a condition on `tokens` joined to their owners in `users`, for a call from an address that the token
 * allows. A rotated-out secret is left out, as it can do no more than its successor. A property test holds the two to
 * the same answers.
 */
export function tokensReaching(question: ReachQuestion): SQL {
  const { place, below, evenIfStopped } = question;
  return allOf(
    !evenIfStopped && usable(question),
    below && place.type === "group" ? anywhereIn(question) : atOne(question),
  );
}
