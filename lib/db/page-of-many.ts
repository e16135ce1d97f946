import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { type Database, onlyRow } from "./database";
import { MOST_COUNTED, Page, type PageRequest } from "./page";
import { talliedTokens } from "./token-tally";

async function countRows(db: Database, rows: SQLWrapper, most: number): Promise<number> {
  const limit = most === Infinity ? undefined : sql`limit ${most}`;
  const counted = sql`(select from (${rows}) listed ${limit}) counted`;
  return onlyRow(await db.select({ total: sql`count(*)`.mapWith(Number) }).from(counted)).total;
}

/**
 * One page of a list that may be vast. `rows` is the list's query, without its order. `tallied` is its condition, if the
 * tally of tokens can answer that.
 */
export async function pageOfMany<T>(
  db: Database,
  items: readonly T[],
  rows: SQLWrapper,
  { page, per_page, count }: PageRequest,
  tallied?: SQL,
): Promise<Page<T>> {
  const skipped = (page - 1) * per_page;
  const isLast = items.length < per_page && (items.length > 0 || page === 1);
  if (isLast) return new Page(items, skipped + items.length, { page, per_page });
  // Always past this page, so that it is known whether another follows.
  const most = count === "bounded" ? Math.max(MOST_COUNTED, skipped + per_page) : Infinity;
  const total = (tallied && (await talliedTokens(db, tallied))) ?? (await countRows(db, rows, most + 1));
  return new Page(items, Math.min(total, most), { page, per_page }, total > most);
}
