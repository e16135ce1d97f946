import { type Route, route } from "@/lib/api/route";
import { places } from "@/lib/db/schema/directory";
import { countUnread } from "@/lib/notices/inbox";
import { forPages, signedIn } from "./page-route";

/** Which entries the navigation shows. Each page guards itself. */
export interface NavigationView {
  readonly admin: boolean;
  /** Of the instance, or of some group. */
  readonly reviewer: boolean;
  readonly unreadNotices: number;
}

export const navigationRoute: Route = route({
  ...forPages,
  method: "GET",
  path: "/pages/navigation",
  summary: "Show what the navigation offers you",
  authorization: signedIn,
  handle: async ({ db, user, permitted }): Promise<NavigationView> => ({
    admin: user.admin,
    reviewer:
      user.admin ||
      (
        await db
          .select({ id: places.id })
          .from(places)
          .where(permitted("group", ["read_token_inventory"]))
          .limit(1)
      ).length > 0,
    unreadNotices: await countUnread(db, user.id),
  }),
});
