import type { Database } from "@/lib/db/database";
import { Page, type PageRequest } from "@/lib/db/page";
import { liveTokensIn, type TokenInTree, type Tree } from "./tree";

/**
 * One page of what `pick` makes of the tree's live tokens. It runs here and not in SQL,
 * because a token's standing depends on the catalog.
 */
export async function pickTokens<T>(
  db: Database,
  tree: Tree,
  { page, per_page }: PageRequest,
  now: Date,
  pick: (asked: TokenInTree) => T | null,
): Promise<Page<T>> {
  const items: T[] = [];
  let total = 0;
  for await (const asked of liveTokensIn(db, tree, now)) {
    const item = pick(asked);
    if (item === null) continue;
    if (total >= (page - 1) * per_page && items.length < per_page) items.push(item);
    total += 1;
  }
  return new Page(items, total, { page, per_page });
}
