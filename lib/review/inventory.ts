import { eq, type SQL, sql } from "drizzle-orm";
import type { TokenType } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { Page, PageRequest } from "@/lib/db/page";
import { pageOfMany } from "@/lib/db/page-of-many";
import { users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import type { Access, PlaceType } from "@/lib/policy/types";
import type { TokenSort } from "@/lib/tokens/list-options";
import { needsAttention, ownReview, type ReviewStanding, reviewStanding } from "./attention";
import { integers } from "./conditions";
import type { Selection } from "./filter";
import { breadthOf, findingsOf, IS_BROAD } from "./findings";
import { tokenKind } from "./holders";
import { firstCreatedAt, type Lens } from "./lens";
import type { FindingKind, TokenBreadth } from "./options";
import { ownerLevelAt } from "./reach";

export interface SeenScope {
  readonly access: Access;
  readonly placeId: number | null;
  readonly placeType: PlaceType | null;
  readonly path: string | null;
  readonly ancestorIds: readonly number[] | null;
  readonly permissions: readonly string[];
  readonly broad: boolean;
}

/** A token through a lens. Nothing in it tells of a part that the lens hides. */
export interface SeenToken {
  readonly id: number;
  readonly lineageId: number;
  readonly name: string;
  readonly description: string | null;
  readonly createdAt: Date;
  readonly expiresOn: string;
  readonly revokedAt: Date | null;
  readonly paused: boolean;
  readonly allowedIps: string[];
  readonly rateLimitPerMinute: number | null;
  readonly owner: { id: number; username: string; name: string; admin: boolean; blocked: boolean };
  readonly kind: TokenType;
  readonly whole: boolean;
  /** A bot's place, if the token is seen whole. */
  readonly home: { id: number; path: string; accessLevel: number | null } | null;
  /** The owner's role on the place that was asked about, or else on the lens's group. */
  readonly accessLevel: number | null;
  readonly scopes: readonly SeenScope[];
  readonly legacyScopes: string[] | null;
  readonly lastUsedAt: Date | null;
  readonly lastUsedIps: string[];
  readonly breadth: TokenBreadth;
  readonly findings: FindingKind[];
  readonly needsAttention: boolean;
  readonly review: {
    by: string | null;
    at: string;
    dueAt: string;
    note: string | null;
    standing: ReviewStanding;
  } | null;
  readonly exclusions: readonly { groupId: number; path: string; reason: string | null }[];
}

function exclusionsOf({ group }: Lens): SQL<SeenToken["exclusions"]> {
  const bears = group
    ? sql`(${group.id} = any(g.ancestor_ids || g.id) or g.id = any(${integers(group.ancestorIds)}))`
    : sql`true`;
  // The owners of a group above wrote their reason for themselves.
  const reason = group ? sql`case when ${group.id} = any(g.ancestor_ids || g.id) then x.reason end` : sql`x.reason`;
  return sql`coalesce((
    select json_agg(json_build_object('groupId', g.id, 'path', g.full_path, 'reason', ${reason}) order by g.full_path)
    from token_exclusions x join places g on g.id = x.group_id where x.lineage_id = tokens.lineage_id and ${bears}), '[]')`;
}

/** In the order of `ids`, which the caller has found through the same lens. */
async function load(db: Database, lens: Lens, ids: readonly number[], placeId?: number): Promise<SeenToken[]> {
  if (ids.length === 0) return [];
  return db
    .select({
      id: tokens.id,
      lineageId: tokens.lineageId,
      name: tokens.name,
      description: tokens.description,
      createdAt: sql`${firstCreatedAt}`.mapWith(tokens.createdAt),
      expiresOn: tokens.expiresOn,
      revokedAt: tokens.revokedAt,
      paused: tokens.paused,
      allowedIps: tokens.allowedIps,
      rateLimitPerMinute: tokens.rateLimitPerMinute,
      owner: { id: users.id, username: users.username, name: users.name, admin: users.admin, blocked: users.blocked },
      kind: tokenKind,
      whole: lens.whole,
      home: sql<SeenToken["home"]>`(
        select json_build_object('id', home.id, 'path', home.full_path, 'accessLevel', ${ownerLevelAt(sql`home`)})
        from places home where home.id = users.bot_place_id and ${lens.whole})`,
      accessLevel: sql<number | null>`(
        select ${ownerLevelAt(sql`asked`)} from places asked where asked.id = ${placeId ?? lens.group?.id ?? 0})`,
      scopes: sql<SeenScope[]>`coalesce((
        select json_agg(json_build_object('access', seen.access, 'placeId', seen.place_id, 'placeType', seen.place_type,
          'path', seen.path, 'ancestorIds', seen.ancestor_ids, 'permissions', seen.permissions, 'broad', ${IS_BROAD})
          order by seen.path nulls first, seen.access, seen.permissions)
        from (${lens.scopes}) seen), '[]')`,
      legacyScopes: lens.legacyScopes,
      lastUsedAt: sql`${lens.lastUsedAt}`.mapWith(tokens.lastUsedAt),
      lastUsedIps: sql<string[]>`case when ${lens.whole} then tokens.last_used_ips else '{}' end`,
      breadth: breadthOf(lens),
      findings: findingsOf(lens),
      needsAttention: needsAttention(lens),
      review: sql<SeenToken["review"]>`(
        select json_build_object('by', (select u.username from users u where u.id = r.reviewer_id), 'at', r.reviewed_at,
          'dueAt', r.due_at, 'note', r.note, 'standing', ${reviewStanding(lens)})
        from token_reviews r where ${ownReview(lens)})`,
      exclusions: exclusionsOf(lens),
    })
    .from(tokens)
    .innerJoin(users, eq(users.id, tokens.userId))
    .where(sql`tokens.id = any(${integers(ids)})`)
    .orderBy(sql`array_position(${integers(ids)}, tokens.id)`);
}

function orderOf(lens: Lens, sort: TokenSort = "created_desc"): SQL {
  const direction = sort.endsWith("_asc") ? sql`asc` : sql`desc`;
  // Lineages are numbered as they are made, and that order has an index.
  const byAge = sql`tokens.lineage_id ${direction}`;
  if (sort.startsWith("created")) return byAge;
  if (sort.startsWith("expires")) return sql`tokens.expires_on ${direction}, ${byAge}`;
  const key = sort.startsWith("name") ? sql`lower(tokens.name)` : lens.lastUsedAt;
  return sql`${key} ${sort.endsWith("_asc") ? sql`asc nulls first` : sql`desc nulls last`}, ${byAge}`;
}

const OWNER = eq(users.id, tokens.userId);

export async function listInventory(
  db: Database,
  lens: Lens,
  { where, tallied, sort, place }: Selection,
  request: PageRequest,
): Promise<Page<SeenToken>> {
  // Every token has an owner. As a left join, it is not made when no filter asks about them.
  const listed = () => db.select({ id: tokens.id }).from(tokens).leftJoin(users, OWNER).where(where);
  const rows = await listed()
    .orderBy(orderOf(lens, sort))
    .limit(request.per_page)
    .offset((request.page - 1) * request.per_page);
  const ids = rows.map(({ id }) => id);
  return pageOfMany(db, await load(db, lens, ids, place?.id), listed(), request, tallied);
}

/** Oldest first, and by lineage, so that a token which is rotated meanwhile comes neither twice nor never. */
export async function* inventoryBatches(
  db: Database,
  lens: Lens,
  { where, place }: Selection,
  size = 500,
): AsyncGenerator<SeenToken[]> {
  for (let after: number | undefined = 0; after !== undefined; ) {
    const rows: { id: number; lineageId: number }[] = await db
      .select({ id: tokens.id, lineageId: tokens.lineageId })
      .from(tokens)
      .innerJoin(users, OWNER)
      .where(sql`tokens.lineage_id > ${after} and ${where}`)
      .orderBy(tokens.lineageId)
      .limit(size);
    yield await load(
      db,
      lens,
      rows.map(({ id }) => id),
      place?.id,
    );
    after = rows[size - 1]?.lineageId;
  }
}
