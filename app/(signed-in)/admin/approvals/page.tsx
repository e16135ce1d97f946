import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { RequestList } from "@/components/approvals/request-list";
import { stateIn } from "@/components/approvals/states";
import { searchOf } from "@/components/data/search-of";
import { TreeLayout } from "@/components/rules/tree-layout";
import { readTreeQuery } from "@/components/rules/tree-query";
import { treeKey } from "@/components/rules/words";
import { PageHeader } from "@/components/shell/page-header";
import type { ApprovalsPageView } from "@/lib/api/pages/approvals";

export const metadata: Metadata = { title: "Approvals" };

export default async function ApprovalsPage(props: PageProps): Promise<ReactNode> {
  const params = await queryOf(props);
  const page = Number(params.get("page")?.match(/^[1-9]\d{0,5}$/)?.[0] ?? 1);
  const query = { ...readTreeQuery(params), state: stateIn(params.get("state")), page };
  const view = await readApi<ApprovalsPageView>(`/pages/approvals${searchOf(query)}`);
  const shown = { ...query, tree: treeKey(view.tree) };
  if (page > 1 && view.requests.length === 0) redirect(`/admin/approvals${searchOf({ ...shown, page: "" })}`);
  return (
    <>
      <PageHeader
        title="Approvals"
        lead="Where the rules require approval, a token's calls are refused until someone approves it."
      />
      <TreeLayout page="/admin/approvals" view={view} search={query.search}>
        <RequestList key={`${shown.tree} ${shown.state}`} view={view} query={shown} />
      </TreeLayout>
    </>
  );
}
