import { Plus } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { PageHeader } from "@/components/shell/page-header";
import { readListQuery, toSearch } from "@/components/token-list/list-query";
import { TokenList } from "@/components/token-list/token-list";
import { ButtonLink } from "@/components/ui/button";
import { LinkTabs } from "@/components/ui/link-tabs";
import { say } from "@/components/words/say";
import type { TokenListView } from "@/lib/api/pages/tokens";

export const metadata: Metadata = { title: "Tokens" };

export default async function TokensPage(props: PageProps): Promise<ReactNode> {
  const query = readListQuery(await queryOf(props));
  const search = toSearch(query);
  const mine = query.owner === "me";
  const view = await readApi<TokenListView>(`/pages/tokens${search}`);
  return (
    <>
      <PageHeader title="Tokens" lead="Each token works only where and how you allow.">
        <ButtonLink href={mine ? "/tokens/new" : "/tokens/new?for="} variant="primary">
          <Plus /> New token
        </ButtonLink>
      </PageHeader>
      <LinkTabs
        label="Whose tokens"
        tabs={[
          { href: "/tokens", label: "Personal", current: mine },
          { href: "/tokens?owner=places", label: say("Group and project"), current: !mine },
        ]}
      />
      <TokenList key={query.owner} first={{ search, view }} />
    </>
  );
}
