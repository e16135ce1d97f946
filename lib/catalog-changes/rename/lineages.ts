import { eq, inArray, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokenReviews } from "@/lib/db/schema/review";
import { tokenApprovals } from "@/lib/db/schema/rules";
import { tokenScopes, tokens } from "@/lib/db/schema/tokens";
import type { ReviewedTerms } from "@/lib/policy/types";
import { type NameList, type Rewrites, scopeKey } from "./name-lists";

type Table = "token_scopes" | "token_approvals" | "token_reviews";

/** A row that holds lists of names, and what to store in it once some of them are rewritten. */
interface StoredRow {
  readonly table: Table;
  readonly lists: readonly NameList[];
  rewritten(namesOf: (list: NameList) => readonly string[]): object;
}

/** Every place where a token and its predecessors, their approvals and their reviews name permissions. */
export interface Lineage {
  readonly id: number;
  readonly rows: StoredRow[];
  /** The token that is not revoked, if there is one. */
  liveTokenId?: number;
}

export const listsOf = ({ rows }: Lineage): NameList[] => rows.flatMap(({ lists }) => lists);

function withSeen<S extends { readonly permissions: readonly string[] }>(prefix: string, scopes: readonly S[]) {
  const pairs = scopes.map((scope, i) => ({
    scope,
    list: { kind: "seen", key: `${prefix}/${i}`, names: scope.permissions } as const,
  }));
  return {
    lists: pairs.map(({ list }) => list),
    scopes: (namesOf: (list: NameList) => readonly string[]) =>
      pairs.map(({ scope, list }) => ({ ...scope, permissions: namesOf(list) })),
  };
}

function approvalRow(approval: typeof tokenApprovals.$inferSelect): StoredRow {
  const prefix = `approval/${approval.groupId}/${approval.answeredAt.getTime()}`;
  const struck = { kind: "struck", key: `${prefix}/struck`, names: approval.struck } as const;
  const columns = (["answered", "approved"] as const).map((column) => {
    const terms = approval[column] as ReviewedTerms | null;
    const seen = terms?.grant.kind === "granular" ? withSeen(`${prefix}/${column}`, terms.grant.scopes) : undefined;
    return { column, terms, seen };
  });
  return {
    table: "token_approvals",
    lists: [struck, ...columns.flatMap(({ seen }) => seen?.lists ?? [])],
    rewritten: (namesOf) => ({
      id: approval.id,
      struck: namesOf(struck),
      ...Object.fromEntries(
        columns.map(({ column, terms, seen }) => [
          column,
          seen ? { ...terms, grant: { kind: "granular", scopes: seen.scopes(namesOf) } } : terms,
        ]),
      ),
    }),
  };
}

/** Lock them first. */
export async function readLineages(tx: Database, ids: readonly number[]): Promise<Lineage[]> {
  const lineages = new Map(ids.map((id): [number, Lineage] => [id, { id, rows: [] }]));
  const scopes = await tx
    .select({ scope: tokenScopes, lineageId: tokens.lineageId, revokedAt: tokens.revokedAt })
    .from(tokens)
    .innerJoin(tokenScopes, eq(tokenScopes.tokenId, tokens.id))
    .where(inArray(tokens.lineageId, ids));
  for (const { scope, lineageId, revokedAt } of scopes) {
    const { id, tokenId, permissions: names } = scope;
    const place = String(scope.placeId ?? scope.access);
    const list = { kind: "scope", key: scopeKey(tokenId, place), tokenId, place, names } as const;
    const lineage = lineages.get(lineageId);
    lineage?.rows.push({ table: "token_scopes", lists: [list], rewritten: (of) => ({ id, permissions: of(list) }) });
    if (lineage && !revokedAt) lineage.liveTokenId = tokenId;
  }
  for (const approval of await tx.select().from(tokenApprovals).where(inArray(tokenApprovals.lineageId, ids)))
    lineages.get(approval.lineageId)?.rows.push(approvalRow(approval));
  for (const review of await tx.select().from(tokenReviews).where(inArray(tokenReviews.lineageId, ids))) {
    const { lineageId: lineage_id, groupId: group_id } = review;
    const { lists, scopes } = withSeen(`review/${group_id}/${review.reviewedAt.getTime()}`, review.scopes);
    const rewritten: StoredRow["rewritten"] = (of) => ({ lineage_id, group_id, scopes: scopes(of) });
    lineages.get(lineage_id)?.rows.push({ table: "token_reviews", lists, rewritten });
  }
  return [...lineages.values()];
}

const UPDATES: Record<Table, { set: string; columns: string; where: string }> = {
  token_scopes: { set: "permissions = n.permissions", columns: "id integer, permissions text[]", where: "t.id = n.id" },
  token_approvals: {
    set: "answered = n.answered, approved = n.approved, struck = n.struck",
    columns: "id integer, answered jsonb, approved jsonb, struck text[]",
    where: "t.id = n.id",
  },
  token_reviews: {
    set: "scopes = n.scopes",
    columns: "lineage_id integer, group_id integer, scopes jsonb",
    where: "t.lineage_id = n.lineage_id and t.group_id is not distinct from n.group_id",
  },
};

/** One statement a table. The token's `version` stays, as what it may do is the same. */
export async function saveLineages(
  tx: Database,
  changed: readonly { lineage: Lineage; rewrites: Rewrites }[],
): Promise<void> {
  for (const [table, { set, columns, where }] of Object.entries(UPDATES)) {
    const rows = changed.flatMap(({ lineage, rewrites }) =>
      lineage.rows
        .filter((row) => row.table === table && row.lists.some(({ key }) => rewrites.has(key)))
        .map((row) => row.rewritten(({ key, names }) => rewrites.get(key) ?? names)),
    );
    if (rows.length === 0) continue;
    await tx.execute(sql`update ${sql.raw(`${table} t set ${set}`)}
      from jsonb_to_recordset(${JSON.stringify(rows)}::text::jsonb) as ${sql.raw(`n(${columns}) where ${where}`)}`);
  }
}
