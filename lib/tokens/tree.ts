import { and, gt, inArray, isNull, type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { findPlaces } from "@/lib/directory/places";
import { readRules } from "@/lib/governance/rules";
import { liesUnder } from "@/lib/policy/rules";
import type { Grant, PlaceBoundary } from "@/lib/policy/types";
import type { RequestedGrant } from "@/lib/policy/within";
import { dayOf } from "./days";
import { type Token, termsOfToken, tokenColumns } from "./token";

/** A group with all that is below it; null for the whole instance. */
export type Tree = PlaceBoundary | null;

export const idOfTree = (tree: Tree): number | null => tree?.id ?? null;

export const overlaps = (place: PlaceBoundary, tree: Tree): boolean =>
  !tree || liesUnder(place, tree.id) || liesUnder(tree, place.id);

/** The scopes that can cover something in the tree: all that its reviewers see, and all that they approve. */
export function partIn(grant: RequestedGrant, tree: Tree): RequestedGrant {
  if (grant.kind === "legacy" || !tree) return grant;
  const scopes = grant.scopes.filter(({ access, place }) =>
    place ? overlaps(place, tree) : access === "all_memberships",
  );
  return { kind: "granular", scopes };
}

/** Reads the places of all these grants at once, and returns the lookup. A scope whose place is gone is left out. */
export async function placeGrants(db: Database, grants: readonly Grant[]): Promise<(grant: Grant) => RequestedGrant> {
  const ids = grants.flatMap((grant) => (grant.kind === "legacy" ? [] : grant.scopes.flatMap((s) => s.placeId ?? [])));
  const found = ids.length > 0 ? await findPlaces(db, null, [...new Set(ids)]) : [];
  const places = new Map(found.map((place) => [place.id, place]));
  return (grant) => {
    if (grant.kind === "legacy") return grant;
    const scopes = grant.scopes.flatMap((scope) => {
      const place = scope.placeId === null ? null : places.get(scope.placeId);
      return place === undefined ? [] : { ...scope, place };
    });
    return { kind: "granular", scopes };
  };
}

/**
 * The condition on `tokens` for those that can do more in a group's tree than an anonymous caller can.
 * With `orPublic`, also those that cover a public place in it.
 */
export function reaching(groupId: number | SQL, orPublic = false): SQL {
  // Each test of the group alone is a subquery of its own, so that it runs once and not for every token.
  const overlapping = sql`(${groupId} = any(p.ancestor_ids || p.id)
    or p.id in (select unnest(g.ancestor_ids) from places g where g.id = ${groupId}))`;
  const open = orPublic ? sql`p.visibility <> 'private'` : sql`p.visibility = 'internal'`;
  const openInTree = sql`(p.id = ${groupId} or p.ancestor_ids @> array[${groupId}::integer]) and ${open}`;
  return sql`(
    exists (select 1 from token_scopes s join places p on p.id = s.place_id where s.token_id = tokens.id and ${overlapping})
    or ((tokens.legacy_scopes is not null
        or exists (select 1 from token_scopes s where s.token_id = tokens.id and s.access = 'all_memberships'))
      and exists (select 1 from users u where u.id = tokens.user_id and (u.admin
        or exists (select 1 from memberships m join places p on p.id = m.place_id where m.user_id = u.id and ${overlapping})
        or (u.bot_place_id is null and exists (select 1 from places p where ${openInTree}))
        or (u.bot_place_id is not null
          and exists (select 1 from places p where ${openInTree} and u.bot_place_id = any(p.ancestor_ids || p.id)))))))`;
}

/** For each token, the groups with rules that it reaches. */
export async function ruledGroupsReached(db: Database, tokenIds: readonly number[]): Promise<Map<number, number[]>> {
  const groupIds = sql<number[]>`coalesce((
    select json_agg(r.group_id) from token_rules r where ${reaching(sql`r.group_id`)}), '[]')`;
  const rows = await db
    .select({ id: tokens.id, groupIds })
    .from(tokens)
    .where(inArray(tokens.id, [...tokenIds]));
  return new Map(rows.map((row) => [row.id, row.groupIds]));
}

export interface TokenInTree {
  readonly token: Token;
  readonly part: RequestedGrant;
}

const BATCH = 500;

/** Every live token that reaches the tree, oldest first, a batch in memory at a time. */
export async function* liveTokensIn(db: Database, tree: Tree, now: Date): AsyncGenerator<TokenInTree> {
  const live = and(isNull(tokens.revokedAt), gt(tokens.expiresOn, dayOf(now)), tree ? reaching(tree.id) : undefined);
  // Read once: with each row, they would be most of what is sent.
  const rules = await readRules(db);
  const { rules: _, ...columns } = tokenColumns;
  for (let after: number | undefined = 0; after !== undefined; ) {
    const rows: Omit<Token, "rules">[] = await db
      .select(columns)
      .from(tokens)
      .where(and(live, gt(tokens.id, after)))
      .orderBy(tokens.id)
      .limit(BATCH);
    const batch = rows.map((row) => ({ ...row, rules }));
    const placed = await placeGrants(
      db,
      batch.map((token) => termsOfToken(token).grant),
    );
    for (const token of batch) yield { token, part: partIn(placed(termsOfToken(token).grant), tree) };
    after = rows[BATCH - 1]?.id;
  }
}
