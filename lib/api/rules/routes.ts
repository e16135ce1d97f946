import type { Route } from "@/lib/api/route";

export const ruleRoutes: readonly Route[] = [];
