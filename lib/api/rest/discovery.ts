import { openApiDocument } from "@/lib/api/openapi";
import { type Route, route } from "@/lib/api/route";
import { catalogTree } from "@/lib/catalog/tree";

const authorization = {
  skip: { callers: "anyone", because: "It describes the API and holds nobody's data." },
} as const;

export const discoveryRoutes: Route[] = [
  route({
    method: "GET",
    base: "/api/v1",
    path: "/catalog",
    summary: "List the permissions that a token can hold",
    authorization,
    handle: ({ catalog }) => catalogTree(catalog),
  }),
  route({
    method: "GET",
    base: "/api/v1",
    path: "/openapi.json",
    summary: "Describe this API",
    authorization,
    handle: ({ catalog, services, origin }) => openApiDocument(catalog, services.routes, origin),
  }),
];
