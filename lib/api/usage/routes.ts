import type { Route } from "@/lib/api/route";
import { adviceRoute } from "./advice-route";
import { fixRoutes } from "./fix-routes";
import { proposalRoute } from "./inventory";
import { shrinkRoutes } from "./shrink-routes";
import { usageRoute } from "./usage-route";

export const usageRoutes: Route[] = [adviceRoute, proposalRoute, usageRoute, ...fixRoutes, ...shrinkRoutes];
