import { pageIn } from "@/components/data/page-in";
import { searchOf } from "@/components/data/search-of";
import type { PlaceJson } from "@/lib/api/directory/json";
import type { PlaceType } from "@/lib/policy/types";

export const PER_PAGE = 20;

export const USER_FILTERS = { "": "Everyone", active: "Active", blocked: "Blocked", admins: "Admins" };
export type UserFilter = keyof typeof USER_FILTERS;

export interface ListPage<T> {
  /** The request that it answers, below /api/v1. */
  readonly path: string;
  readonly items: readonly T[];
  readonly total: number;
}

export async function listPageOf<T>(path: string, response: Response): Promise<ListPage<T>> {
  return { path, items: await response.json(), total: Number(response.headers.get("x-total")) };
}

// A value that makes no sense falls back to its default, so that a mangled link still opens the list.
export const filterIn = (query: URLSearchParams): UserFilter =>
  (["active", "blocked", "admins"] as const).find((filter) => filter === query.get("only")) ?? "";

const listSearch = (query: URLSearchParams, more: Record<string, string> = {}): string =>
  searchOf({ ...more, search: (query.get("search") ?? "").slice(0, 255), page: pageIn(query), per_page: PER_PAGE });

export const placePath = ({ type, id }: Pick<PlaceJson, "type" | "id">): string => `/${type}s/${id}`;

export const usersPath = (query: URLSearchParams): string =>
  `/admin/users${listSearch(query, { only: filterIn(query) })}`;

export const placesPath = (type: PlaceType, query: URLSearchParams): string =>
  `/${type}s${listSearch(query, { can: `update_${type}` })}`;

export const membersPath = (place: PlaceJson, query: URLSearchParams): string =>
  `${placePath(place)}/members${listSearch(query)}`;
