import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readApi } from "@/app/read-api";
import { permissionsIn, resourcesIn } from "@/components/catalog/search";
import { Console } from "@/components/console/console";
import { PageHeader } from "@/components/shell/page-header";
import type { CatalogView } from "@/lib/api/pages/catalog-view";

export const metadata: Metadata = { title: "Console" };

export default async function ConsolePage(): Promise<ReactNode> {
  const { categories } = await readApi<CatalogView>("/pages/catalog");
  const operations = permissionsIn(resourcesIn(categories)).flatMap((permission) => permission.operations);
  const routes = operations.filter(({ base, outside }) => base !== "graphql" && !outside);
  const elsewhere = operations.some(({ outside }) => outside)
    ? " It calls this server only: to ask about an API that runs elsewhere, POST to /api/v1/check."
    : "";
  return (
    <>
      <PageHeader
        title="Console"
        lead={`Run a REST call or a GraphQL query as a token, not as yourself.${elsewhere}`}
      />
      <Console routes={[...new Map(routes.map((route) => [route.method + route.base + route.path, route])).values()]} />
    </>
  );
}
