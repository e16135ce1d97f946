"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { requestJson } from "@/components/data/request";
import { setUrlSearch, useUrlSearch, useUrlText } from "@/components/data/use-url-search";
import { Pager } from "@/components/ui/pager";
import { RequestFailure } from "@/components/ui/request-failure";
import { SearchField } from "@/components/ui/search-field";
import { Select } from "@/components/ui/select";
import type { TokenListView } from "@/lib/api/pages/tokens";
import { Counters } from "./counters";
import { type ListQuery, readListQuery, toSearch } from "./list-query";
import { FirstToken, NoMatches } from "./no-tokens";
import { SORTS } from "./sorts";
import { COLUMNS, TokenRow } from "./token-row";

/** `first` is the page of the list that the server read, and the query that it answers. */
export function TokenList({ first }: { first: { search: string; view: TokenListView } }): ReactNode {
  const query = readListQuery(useUrlSearch());
  const search = toSearch(query);
  const change = (changed: Partial<ListQuery>, how: "push" | "replace" = "push"): void =>
    setUrlSearch(toSearch({ ...query, page: 1, ...changed }), how);
  const [text, setText] = useUrlText(query.search, (typed) => change({ search: typed }, "replace"));
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: ["tokens", search],
    queryFn: ({ signal }) => requestJson<TokenListView>(`/api/v1/pages/tokens${search}`, { signal }),
    initialData: search === first.search ? first.view : undefined,
    placeholderData: keepPreviousData,
  });
  const { counts } = data ?? first.view;
  if (Object.values(counts).every((count) => count === 0))
    return (
      <div className="card">
        <FirstToken owner={query.owner} />
      </div>
    );

  return (
    <div className="space-y-4">
      <Counters counts={counts} current={query.status} onChoose={(status) => change({ status })} />
      <div className="flex flex-wrap gap-2">
        <SearchField label="Search tokens by name" value={text} onChange={setText} />
        <Select label="Sort" options={SORTS} value={query.sort} onChange={(sort) => change({ sort })} />
      </div>
      {error && <RequestFailure title="The list did not load" error={error} retry={refetch} />}
      {data && (
        <div className="card aria-busy:animate-pulse" aria-busy={isPlaceholderData}>
          {data.tokens.length === 0 ? (
            <NoMatches query={query} view={data} change={change} />
          ) : (
            <>
              <table className="block" aria-label="Tokens">
                <thead className="block border-b max-md:sr-only">
                  <tr className={`${COLUMNS} py-2.5 text-left text-muted text-xs *:font-medium`}>
                    <th scope="col">Name</th>
                    <th scope="col">Reach</th>
                    <th scope="col">Last used</th>
                    <th scope="col">Expires</th>
                    <th scope="col">
                      <span className="sr-only">Actions</span>
                    </th>
                  </tr>
                </thead>
                <tbody className="block divide-y">
                  {data.tokens.map((token) => (
                    <TokenRow
                      key={token.id}
                      token={token}
                      restrictions={data.restrictions[token.id] ?? []}
                      now={data.now}
                      onChanged={refetch}
                    />
                  ))}
                </tbody>
              </table>
              <Pager page={query.page} perPage={data.perPage} total={data.total} onPage={(page) => change({ page })} />
            </>
          )}
        </div>
      )}
    </div>
  );
}
