export interface Listed<T> {
  readonly items: readonly T[];
  readonly total: number;
}

/** One page of a list, from a reply that has GitLab's paging headers. */
export const listIn = async <T>(response: Response): Promise<Listed<T>> => ({
  items: await response.json(),
  total: Number(response.headers.get("X-Total")),
});
