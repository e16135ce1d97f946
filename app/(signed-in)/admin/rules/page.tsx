import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { searchOf } from "@/components/data/search-of";
import { RulesForm } from "@/components/rules/rules-form";
import { TreeLayout } from "@/components/rules/tree-layout";
import { readTreeQuery } from "@/components/rules/tree-query";
import { treeKey } from "@/components/rules/words";
import { PageHeader } from "@/components/shell/page-header";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { RulesPageView } from "@/lib/api/pages/rules";

export const metadata: Metadata = { title: "Rules" };

export default async function RulesPage(props: PageProps): Promise<ReactNode> {
  const query = readTreeQuery(await queryOf(props));
  const view = await readApi<RulesPageView>(`/pages/rules${searchOf(query)}`);
  const catalog = await readApi<CatalogView>("/pages/catalog");
  return (
    <>
      <PageHeader title="Rules" lead="Limits on tokens. They apply from the next call, to existing tokens too." />
      <TreeLayout page="/admin/rules" view={view} search={query.search}>
        <RulesForm key={treeKey(view.tree)} view={view} catalog={catalog} />
      </TreeLayout>
    </>
  );
}
