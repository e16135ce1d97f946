import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readApi } from "@/app/read-api";
import { SettingsForm } from "@/components/admin/settings-form";
import { PageHeader } from "@/components/shell/page-header";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { SettingsJson } from "@/lib/api/rest/instance-settings";

export const metadata: Metadata = { title: "Settings" };

export default async function SettingsPage(): Promise<ReactNode> {
  const saved = await readApi<SettingsJson>("/admin/settings");
  const { features } = await readApi<CatalogView>("/pages/catalog");
  return (
    <>
      <PageHeader title="Settings" lead="These apply to every token on this server, from its next call." />
      <SettingsForm first={saved} features={features} />
    </>
  );
}
