"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { requestJson } from "@/components/data/request";
import { searchOf } from "@/components/data/search-of";
import { setUrlSearch, useUrlSearch } from "@/components/data/use-url-search";
import { isAlive } from "@/components/token-page/state-badge";
import { RequestFailure } from "@/components/ui/request-failure";
import { Select } from "@/components/ui/select";
import type { TokenView } from "@/lib/api/pages/token-view";
import type { UsageView } from "@/lib/api/usage/usage-route";
import { CallTables } from "./call-tables";
import { CallsChart } from "./calls-chart";
import { NextSteps } from "./next-steps";

const SPANS = { "7": "Last 7 days", "30": "Last 30 days", "90": "Last 90 days" };
const USUAL = "30";
const isSpan = (days: string | null): days is keyof typeof SPANS => days !== null && Object.hasOwn(SPANS, days);

function Body({ token, usage }: { token: TokenView; usage: UsageView }): ReactNode {
  const steps = isAlive(token) && (token.lastUsedAt !== null || usage.recent.length > 0 || usage.surplus !== null);
  return (
    <>
      {steps && <NextSteps token={token} usage={usage} />}
      {usage.operations.length === 0 ? (
        <p className="px-4 py-8 text-center text-muted">
          No calls are logged for these days. Each one shows here within seconds, allowed or not.
        </p>
      ) : (
        <>
          <div className="p-4 pb-2">
            <CallsChart usage={usage} />
          </div>
          <CallTables usage={usage} />
        </>
      )}
    </>
  );
}

export function UsageSection({ token }: { token: TokenView }): ReactNode {
  const asked = useUrlSearch().get("days");
  const days = isSpan(asked) ? asked : USUAL;
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: ["usage", token.id, token.version, days],
    queryFn: ({ signal }) => requestJson<UsageView>(`/api/v1/pages/tokens/${token.id}/usage?days=${days}`, { signal }),
    placeholderData: keepPreviousData,
  });
  return (
    <section className="card min-w-0" aria-label="Usage" aria-busy={(!data && !error) || isPlaceholderData}>
      <header className="flex items-center justify-between gap-3 border-b py-2 pr-2 pl-4">
        <h2 className="font-semibold">Usage</h2>
        <div>
          <Select
            label="Days shown"
            options={SPANS}
            value={days}
            onChange={(chosen) => setUrlSearch(searchOf({ days: chosen }, { days: USUAL }), "replace")}
          />
        </div>
      </header>
      {error && (
        <div className="p-4">
          <RequestFailure title="Its usage did not load" error={error} retry={refetch} />
        </div>
      )}
      {data && <Body token={token} usage={data} />}
      {!data && !error && <p className="px-4 py-8 text-center text-muted">Reading its log…</p>}
    </section>
  );
}
