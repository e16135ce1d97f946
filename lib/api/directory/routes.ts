import type { Route } from "@/lib/api/route";

export const directoryRoutes: readonly Route[] = [];
