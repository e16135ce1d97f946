import { type SQLWrapper, sql } from "drizzle-orm";
import { type Database, onlyRow } from "./database";
import { MOST_COUNTED, Page, type PageRequest } from "./page";

/** One page of a list that may be vast. `rows` is the list's query, without its order. */
export async function pageOfMany<T>(
  db: Database,
  items: readonly T[],
  rows: SQLWrapper,
  { page, per_page, count }: PageRequest,
): Promise<Page<T>> {
  const skipped = (page - 1) * per_page;
  const isLast = items.length < per_page && (items.length > 0 || page === 1);
  if (isLast) return new Page(items, skipped + items.length, { page, per_page });
  // Always past this page, so that it is known whether another follows.
  const most = count === "bounded" ? Math.max(MOST_COUNTED, skipped + per_page) : Infinity;
  const limit = most === Infinity ? undefined : sql`limit ${most + 1}`;
  const { total } = onlyRow(
    await db
      .select({ total: sql`count(*)`.mapWith(Number) })
      .from(sql`(select from (${rows}) listed ${limit}) counted`),
  );
  return new Page(items, Math.min(total, most), { page, per_page }, total > most);
}
