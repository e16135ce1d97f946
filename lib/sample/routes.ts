import type { Route } from "@/lib/api/route";

export const sampleRoutes: readonly Route[] = [];
