import { pageIn } from "@/components/data/page-in";
import { searchOf } from "@/components/data/search-of";
import {
  TOKEN_OWNERS,
  TOKEN_SORTS,
  TOKEN_STATUSES,
  type TokenOwner,
  type TokenSort,
  type TokenStatus,
} from "@/lib/tokens/list-options";

export type ListQuery = {
  readonly owner: TokenOwner;
  readonly status: TokenStatus;
  readonly search: string;
  readonly sort: TokenSort;
  readonly page: number;
};

const DEFAULTS: ListQuery = { owner: "me", status: "active", search: "", sort: "created_desc", page: 1 };

/** A value that makes no sense falls back to its default, so that a mangled link still opens the list. */
export function readListQuery(params: URLSearchParams): ListQuery {
  return {
    owner: TOKEN_OWNERS.find((owner) => owner === params.get("owner")) ?? DEFAULTS.owner,
    status: TOKEN_STATUSES.find((status) => status === params.get("status")) ?? DEFAULTS.status,
    search: params.get("search") ?? DEFAULTS.search,
    sort: TOKEN_SORTS.find((sort) => sort === params.get("sort")) ?? DEFAULTS.sort,
    page: pageIn(params),
  };
}

export const toSearch = (query: ListQuery): string => searchOf(query, DEFAULTS);
