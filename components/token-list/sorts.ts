import type { TokenSort } from "@/lib/tokens/list-options";

export const SORTS: Record<TokenSort, string> = {
  created_desc: "Newest first",
  created_asc: "Oldest first",
  expires_asc: "Expiring first",
  expires_desc: "Expiring last",
  last_used_desc: "Recently used first",
  last_used_asc: "Longest unused first",
  name_asc: "Name, A to Z",
  name_desc: "Name, Z to A",
};
