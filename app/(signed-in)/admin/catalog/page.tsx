import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readApi } from "@/app/read-api";
import { CatalogPage } from "@/components/catalog-admin/catalog-page";
import type { CatalogStatusJson } from "@/lib/api/catalog-admin/status";

export const metadata: Metadata = { title: "Catalog" };

export default async function AdminCatalogPage(): Promise<ReactNode> {
  return <CatalogPage first={await readApi<CatalogStatusJson>("/admin/catalog")} />;
}
