"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { pageIn } from "@/components/data/page-in";
import { request } from "@/components/data/request";
import { setUrlSearch, useUrlSearch, useUrlText } from "@/components/data/use-url-search";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { Pager } from "@/components/ui/pager";
import { RequestFailure } from "@/components/ui/request-failure";
import { SearchField } from "@/components/ui/search-field";
import { type ListPage, listPageOf, PER_PAGE } from "./list-page";
import { LIST_KEY } from "./use-refresh";

type Change = (changed: Record<string, string>, how?: "push" | "replace") => void;

interface Props<T> {
  /** In the plural: "users". */
  readonly noun: string;
  /** The page that the server read. */
  readonly first: ListPage<T>;
  readonly pathFor: (query: URLSearchParams) => string;
  /** Beside the search field. */
  readonly controls?: (query: URLSearchParams, change: Change) => ReactNode;
  /** Shown when there is nothing, and no filter to blame. */
  readonly empty?: ReactNode;
  readonly children: (item: T) => ReactNode;
}

/** A list whose search, filter and page are in the URL. */
export function PagedList<T extends { id: number }>({
  noun,
  first,
  pathFor,
  controls,
  empty,
  children,
}: Props<T>): ReactNode {
  const query = useUrlSearch();
  const path = pathFor(query);
  const change: Change = (changed, how = "push") => {
    const pairs = Object.entries({ ...Object.fromEntries(query), page: "", ...changed }).filter(([, value]) => value);
    setUrlSearch(pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "", how);
  };
  const [text, setText] = useUrlText(query.get("search") ?? "", (search) => change({ search }, "replace"));
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: [LIST_KEY, path],
    queryFn: async ({ signal }) => listPageOf<T>(path, await request(`/api/v1${path}`, { signal })),
    initialData: path === first.path ? first : undefined,
    placeholderData: keepPreviousData,
  });
  const noMatches = (
    <EmptyState
      icon={SearchX}
      title={`No ${noun} here`}
      action={<Button onClick={() => change({ search: "", only: "" })}>Show all {noun}</Button>}
    >
      Try other words, or start again from the whole list.
    </EmptyState>
  );
  return (
    <div className="space-y-4">
      <div className="flex flex-wrap gap-2">
        <SearchField label={`Search ${noun}`} value={text} onChange={setText} />
        {controls?.(query, change)}
      </div>
      {error && <RequestFailure title="The list did not load" error={error} retry={refetch} />}
      {data && (
        <div className="card aria-busy:animate-pulse" aria-busy={isPlaceholderData}>
          {data.items.length === 0 ? (
            (data.path === pathFor(new URLSearchParams()) && empty) || noMatches
          ) : (
            <>
              <ul aria-label={noun} className="divide-y">
                {data.items.map((item) => (
                  <li key={item.id} className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
                    {children(item)}
                  </li>
                ))}
              </ul>
              <Pager
                page={pageIn(query)}
                perPage={PER_PAGE}
                total={data.total}
                onPage={(page) => change({ page: String(page) })}
              />
            </>
          )}
        </div>
      )}
    </div>
  );
}
