import type { AuditFilter } from "@/lib/governance/audit-search";

export type AuditQuery = Record<keyof AuditFilter | "page", string>;

export const NO_FILTER: AuditQuery = {
  search: "",
  action: "",
  actor: "",
  token_id: "",
  address: "",
  target_type: "",
  target_id: "",
  created_after: "",
  created_before: "",
  page: "1",
};

/** The API's own default. */
export const PER_PAGE = 20;

export const readAuditQuery = (params: URLSearchParams): AuditQuery =>
  Object.fromEntries(Object.entries(NO_FILTER).map(([name, usual]) => [name, params.get(name) || usual])) as AuditQuery;
