import { MOST_COUNTED } from "@/lib/db/page";

export interface Listed<T> {
  readonly items: readonly T[];
  readonly total: number;
  /** There are more than `total`, which were not counted. */
  readonly uncounted?: boolean;
}

/** One page of a list, from a reply that has GitLab's paging headers. */
export async function listIn<T>(response: Response): Promise<Listed<T>> {
  const items: T[] = await response.json();
  const number = (header: string): number => Number(response.headers.get(header));
  if (response.headers.has("X-Total")) return { items, total: number("X-Total") };
  return { items, total: Math.max(MOST_COUNTED, number("X-Page") * number("X-Per-Page")), uncounted: true };
}
