/** When the caller asks for a bounded count. Counting a million rows costs far more than the page. */
export const MOST_COUNTED = 10_000;

export interface PageRequest {
  readonly page: number;
  readonly per_page: number;
  /** Rows to skip, in place of those that `page` implies. */
  readonly offset?: number;
  /** Only `pageOfMany` reads it. */
  readonly count?: "all" | "bounded";
}

/** One page of a list. The API renders it as an array, with GitLab's paging headers. */
export class Page<T> {
  constructor(
    readonly items: readonly T[],
    readonly total: number,
    readonly request: PageRequest,
    /** There are more than `total`, which were not counted. */
    readonly uncounted = false,
  ) {}

  map<U>(present: (item: T) => U): Page<U> {
    return new Page(
      this.items.map((item) => present(item)),
      this.total,
      this.request,
      this.uncounted,
    );
  }
}

interface Pageable<T> {
  limit(count: number): { offset(count: number): PromiseLike<T[]> };
}

/** Runs an ordered query for one page. `total` must count the rows of that same query. */
export async function paginate<T>(
  request: PageRequest,
  query: Pageable<T>,
  total: PromiseLike<number>,
): Promise<Page<T>> {
  const items = await query.limit(request.per_page).offset(request.offset ?? (request.page - 1) * request.per_page);
  return new Page(items, Number(await total), { page: request.page, per_page: request.per_page });
}
