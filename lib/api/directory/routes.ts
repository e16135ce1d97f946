import type { Route } from "@/lib/api/route";
import { accountRoutes } from "./account-routes";
import { blockRoutes } from "./block-routes";
import { createRoutes } from "./create-routes";
import { memberRoutes } from "./member-routes";
import { moveRoute } from "./move-route";
import { placeRoutes } from "./place-routes";
import { ssoRoutes } from "./sso-routes";
import { syncMemberRoutes } from "./sync/member-routes";
import { syncPlaceRoutes } from "./sync/place-routes";
import { syncUserRoutes } from "./sync/user-routes";
import { userRoutes } from "./user-routes";

export const directoryRoutes: readonly Route[] = [
  ...(["project", "group"] as const).flatMap((type) => [...placeRoutes(type), moveRoute(type), ...memberRoutes(type)]),
  ...createRoutes,
  ...userRoutes,
  ...blockRoutes,
  ...accountRoutes,
  ...ssoRoutes,
  ...syncUserRoutes,
  ...(["project", "group"] as const).flatMap((type) => [...syncPlaceRoutes(type), ...syncMemberRoutes(type)]),
];
