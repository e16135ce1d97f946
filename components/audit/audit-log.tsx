"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Download, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { request } from "@/components/data/request";
import { type Listed, listIn } from "@/components/data/request-list";
import { searchOf } from "@/components/data/search-of";
import { setUrlSearch, useUrlSearch, useUrlText } from "@/components/data/use-url-search";
import { PageHeader } from "@/components/shell/page-header";
import { Button, buttonClass } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { FilterField } from "@/components/ui/filter-field";
import { Loading } from "@/components/ui/loading";
import { Pager } from "@/components/ui/pager";
import { RequestFailure } from "@/components/ui/request-failure";
import { SearchField } from "@/components/ui/search-field";
import { counted } from "@/components/words/phrases";
import type { AuditEventJson } from "@/lib/api/review/audit";
import { AuditEvent } from "./event";
import { type AuditQuery, NO_FILTER, PER_PAGE, readAuditQuery } from "./query";

const FILTERS = [
  ["actor", "Actor's username", "text"],
  ["action", "Action", "text"],
  ["token_id", "Token id", "text"],
  ["address", "Address", "text"],
  ["created_after", "From (UTC)", "date"],
  ["created_before", "Before (UTC)", "date"],
] as const;

/** `first` is the page of the log that the server read, and the query that it answers. */
export function AuditLog({ first }: { first: { search: string; list?: Listed<AuditEventJson> } }): ReactNode {
  const query = readAuditQuery(useUrlSearch());
  const search = searchOf(query, NO_FILTER);
  const change = (changed: Partial<AuditQuery>, how: "push" | "replace" = "replace"): void =>
    setUrlSearch(searchOf({ ...query, page: "1", ...changed }, NO_FILTER), how);
  const [text, setText] = useUrlText(query.search, (typed) => change({ search: typed }));
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: ["audit", search],
    queryFn: async ({ signal }) =>
      listIn<AuditEventJson>(await request(`/api/v1/admin/audit_events${search}`, { signal })),
    initialData: search === first.search ? first.list : undefined,
    placeholderData: keepPreviousData,
  });
  const clear = search !== "" && <Button onClick={() => setUrlSearch("", "push")}>Clear filters</Button>;
  return (
    <>
      <PageHeader title="Audit log" lead="Who changed what, newest first. No event can be edited or removed.">
        <a
          href={`/api/v1/admin/audit_events.csv${searchOf({ ...query, page: "" })}`}
          download
          className={buttonClass()}
        >
          <Download /> Export CSV
        </a>
      </PageHeader>
      <div className="space-y-4">
        <div className="flex gap-2">
          <SearchField
            label="Search the log"
            placeholder="Search actions, names, addresses and changes"
            value={text}
            onChange={setText}
          />
          {clear}
        </div>
        <div className="grid grid-cols-2 items-end gap-3 md:grid-cols-3 xl:grid-cols-6">
          {FILTERS.map(([name, label, type]) => (
            <FilterField
              key={name}
              label={label}
              type={type}
              value={query[name]}
              onChange={(value) => change({ [name]: value })}
            />
          ))}
        </div>
        {error && <RequestFailure title="The log did not load" error={error} retry={refetch} />}
        {!data && !error && <Loading />}
        {data && (
          <div className="card aria-busy:animate-pulse" aria-busy={isPlaceholderData}>
            <p role="status" className="border-b px-4 py-3 font-medium">
              {counted(data.total, "event")}
            </p>
            {data.items.length === 0 ? (
              <EmptyState icon={SearchX} title="No event matches">
                Loosen a filter, or clear them all.
              </EmptyState>
            ) : (
              <>
                <ol aria-label="Events" className="divide-y">
                  {data.items.map((event) => (
                    <AuditEvent key={event.id} event={event} />
                  ))}
                </ol>
                <Pager
                  page={Number(query.page)}
                  perPage={PER_PAGE}
                  total={data.total}
                  onPage={(page) => change({ page: String(page) }, "push")}
                />
              </>
            )}
          </div>
        )}
      </div>
    </>
  );
}
