import { type SQL, sql } from "drizzle-orm";
import type { Authorization } from "@/lib/api/authorization";
import type { RequestContext } from "@/lib/api/route";

/** What the routes behind the pages have in common. */
export const forPages = { base: "/api/v1", internal: true } as const;

export const signedIn: Authorization = {
  skip: {
    callers: "session",
    because: "Only a signed-in person may call it, and it shows only what is theirs to see.",
  },
};

/** The condition on `places` for the groups and projects where the visitor has a permission. */
export const whereAllowed = ({ permitted }: RequestContext, permission: string): SQL =>
  sql`(${permitted("project", [permission])} or ${permitted("group", [permission])})`;
