import type { Route } from "@/lib/api/route";

export const noticeRoutes: readonly Route[] = [];
