"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Download, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { request } from "@/components/data/request";
import { type Listed, listIn } from "@/components/data/request-list";
import { setUrlSearch, useUrlSearch } from "@/components/data/use-url-search";
import { Button, buttonClass } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { Loading } from "@/components/ui/loading";
import { Pager } from "@/components/ui/pager";
import { RequestFailure } from "@/components/ui/request-failure";
import { counted } from "@/components/words/phrases";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { DeskHeader } from "./desk-header";
import { Filters } from "./filters";
import { apiSearch, type Change, PER_PAGE, pageSearch, type Query, readQuery } from "./query";
import { Question } from "./question";
import { TokenTable } from "./token-table";

function answerText(
  { permission, reaches, include_stopped }: Query,
  { permissions }: Desk,
  { total, uncounted }: Listed<InventoryToken>,
): string {
  const tokens = (uncounted ? "More than " : "") + counted(total, "token");
  const title = permission && (permissions[permission]?.title ?? permission);
  if (!reaches) return title ? `${tokens} with ${title}` : tokens;
  const can = include_stopped === "true" ? "can, or could if not stopped," : "can";
  return `${tokens} ${can} ${title ? `use ${title} in` : "reach"} ${reaches}`;
}

interface Props {
  readonly desk: Desk;
  /** The page of the list that the server read, and the query that it answers. */
  readonly first: { readonly search: string; readonly list?: Listed<InventoryToken> };
}

export function Inventory({ desk, first }: Props): ReactNode {
  const query = readQuery(useUrlSearch());
  const search = apiSearch(query);
  const change: Change = (changed, how = "push") => setUrlSearch(pageSearch({ ...query, page: "1", ...changed }), how);
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: ["inventory", search],
    queryFn: async ({ signal }) => listIn<InventoryToken>(await request(`/api/v1/admin/tokens${search}`, { signal })),
    initialData: search === first.search ? first.list : undefined,
    placeholderData: keepPreviousData,
  });
  const unfiltered = pageSearch({ group_id: query.group_id });
  const clear = pageSearch(query) !== unfiltered && (
    <Button onClick={() => setUrlSearch(unfiltered, "push")}>Clear filters</Button>
  );
  return (
    <>
      <DeskHeader desk={desk} page="/admin/tokens">
        <a href={`/api/v1/admin/tokens.csv${search}`} download className={buttonClass()}>
          <Download /> Export CSV
        </a>
      </DeskHeader>
      <div className="space-y-4">
        <Question desk={desk} query={query} change={change} />
        <Filters query={query} change={change} />
        {error && <RequestFailure title="The list did not load" error={error} retry={refetch} />}
        {error && !data && clear}
        {!data && !error && <Loading />}
        {data && (
          <div className="card aria-busy:animate-pulse" aria-busy={isPlaceholderData}>
            <TokenTable
              label="Tokens"
              tokens={data.items}
              desk={desk}
              asked={query.permission}
              summary={isPlaceholderData ? "Looking…" : answerText(query, desk, data)}
              onChanged={refetch}
              empty={
                <EmptyState icon={SearchX} title={clear ? "No token matches" : "No live tokens"} action={clear}>
                  {clear
                    ? "Loosen a filter, or clear them all."
                    : "A token is listed here as soon as someone makes it."}
                </EmptyState>
              }
            />
            {data.items.length > 0 && (
              <Pager
                page={Number(query.page)}
                perPage={PER_PAGE}
                total={data.total}
                uncounted={data.uncounted}
                onPage={(page) => change({ page: String(page) })}
              />
            )}
          </div>
        )}
      </div>
    </>
  );
}
