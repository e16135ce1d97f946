import { searchOf } from "@/components/data/search-of";
import type { InventoryFilter } from "@/lib/review/filter";

/** The API's own parameters, so that the page's address, the list and the export cannot disagree. */
export type Query = Record<keyof InventoryFilter | "group_id" | "page", string>;

export const NO_FILTER: Query = {
  group_id: "",
  reaches: "",
  below: "",
  include_stopped: "",
  permission: "",
  search: "",
  owner: "",
  user_id: "",
  kind: "",
  granular: "",
  state: "live",
  expires_after: "",
  expires_before: "",
  last_used_after: "",
  last_used_before: "",
  breadth: "",
  finding: "",
  attention: "",
  denied_on: "",
  denial_reason: "",
  sort: "created_desc",
  page: "1",
};

export const PER_PAGE = 50;

export const readQuery = (params: URLSearchParams): Query =>
  Object.fromEntries(Object.entries(NO_FILTER).map(([name, usual]) => [name, params.get(name) || usual])) as Query;

export const pageSearch = (query: Partial<Query>): string => searchOf({ ...NO_FILTER, ...query }, NO_FILTER);

export const inventoryLink = (query: Partial<Query>): string => `/admin/tokens${pageSearch(query)}`;

export const apiSearch = (query: Query): string =>
  searchOf({ ...query, state: query.state === "all" ? "" : query.state, per_page: PER_PAGE, count: "bounded" });

export type Change = (changed: Partial<Query>, how?: "push" | "replace") => void;
