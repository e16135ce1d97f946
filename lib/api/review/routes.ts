import type { Route } from "@/lib/api/route";

export const reviewRoutes: readonly Route[] = [];
