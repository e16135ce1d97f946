import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { readApi, readToken } from "@/app/read-api";
import { PageHeader } from "@/components/shell/page-header";
import { EditWizard } from "@/components/wizard/edit-wizard";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";

export const metadata: Metadata = { title: "Edit token" };

export default async function EditTokenPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { token } = await readToken((await params).id);
  const page = `/tokens/${token.id}`;
  if (token.state === "revoked" || token.state === "expired") redirect(page);
  const [catalog, facts] = await Promise.all([
    readApi<CatalogView>("/pages/catalog"),
    readApi<WizardFacts>("/pages/wizard"),
  ]);
  return (
    <>
      <PageHeader title="Edit token" parent={{ href: page, label: token.name }} />
      <EditWizard catalog={catalog} facts={facts} token={token} />
    </>
  );
}
