import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi, readToken } from "@/app/read-api";
import { PageHeader } from "@/components/shell/page-header";
import { draftFromToken } from "@/components/wizard/from-token";
import { draftFromLink, type Prefill, pathsInLink } from "@/components/wizard/prefill";
import { Wizard } from "@/components/wizard/wizard";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { PlaceView } from "@/lib/api/pages/place-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";

export const metadata: Metadata = { title: "New token" };

async function prefillFrom(query: URLSearchParams, facts: WizardFacts): Promise<Prefill | null> {
  const from = query.get("from");
  if (from !== null) return draftFromToken((await readToken(from)).token, facts);
  const paths = pathsInLink(query).join(",");
  return draftFromLink(
    query,
    paths ? await readApi<PlaceView[]>(`/pages/places?${new URLSearchParams({ paths })}`) : [],
    facts,
  );
}

export default async function NewTokenPage(props: PageProps): Promise<ReactNode> {
  const [catalog, facts] = await Promise.all([
    readApi<CatalogView>("/pages/catalog"),
    readApi<WizardFacts>("/pages/wizard"),
  ]);
  return (
    <>
      <PageHeader title="New token" parent={{ href: "/tokens", label: "Tokens" }} />
      <Wizard catalog={catalog} facts={facts} prefill={await prefillFrom(await queryOf(props), facts)} />
    </>
  );
}
