import { Plus } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { PageHeader } from "@/components/shell/page-header";
import { readListQuery, toSearch } from "@/components/token-list/list-query";
import { TokenList } from "@/components/token-list/token-list";
import { ButtonLink } from "@/components/ui/button";
import type { TokenListView } from "@/lib/api/pages/tokens";

export const metadata: Metadata = { title: "Tokens" };

export default async function TokensPage(props: PageProps): Promise<ReactNode> {
  const search = toSearch(readListQuery(await queryOf(props)));
  const view = await readApi<TokenListView>(`/pages/tokens${search}`);
  return (
    <>
      <PageHeader title="Tokens" lead="Each token acts as you, but only where and how you allow.">
        <ButtonLink href="/tokens/new" variant="primary">
          <Plus /> New token
        </ButtonLink>
      </PageHeader>
      <TokenList first={{ search, view }} />
    </>
  );
}
