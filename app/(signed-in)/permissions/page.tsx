import { FileJson } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readApi } from "@/app/read-api";
import { Reference } from "@/components/reference/reference";
import { PageHeader } from "@/components/shell/page-header";
import { buttonClass } from "@/components/ui/button";
import type { CatalogView } from "@/lib/api/pages/catalog-view";

export const metadata: Metadata = { title: "Permissions" };

export default async function PermissionsPage(): Promise<ReactNode> {
  const catalog = await readApi<CatalogView>("/pages/catalog");
  return (
    <>
      <PageHeader
        title="Permissions"
        lead="Everything a token can hold, and the operations that each permission unlocks."
      >
        <a href="/api/v1/openapi.json" className={buttonClass()}>
          <FileJson /> OpenAPI document
        </a>
      </PageHeader>
      <Reference catalog={catalog} />
    </>
  );
}
