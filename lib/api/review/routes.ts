import type { Route } from "@/lib/api/route";
import { actionRoutes } from "./actions";
import { auditRoutes } from "./audit";
import { inventoryRoutes } from "./inventory";
import { pageDataRoutes } from "./page-data";

export const reviewRoutes: readonly Route[] = [...inventoryRoutes, ...actionRoutes, ...auditRoutes, ...pageDataRoutes];
