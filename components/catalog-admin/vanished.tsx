"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { request, requestJson } from "@/components/data/request";
import { listIn } from "@/components/data/request-list";
import { setUrlSearch, useUrlSearch } from "@/components/data/use-url-search";
import { inventoryLink } from "@/components/inventory/query";
import { Loading } from "@/components/ui/loading";
import { Notice } from "@/components/ui/notice";
import { Pager } from "@/components/ui/pager";
import { RequestFailure } from "@/components/ui/request-failure";
import { Section } from "@/components/ui/section";
import { counted, listed } from "@/components/words/phrases";
import { dayText } from "@/components/words/time";
import type { VanishedHolderJson, VanishedJson } from "@/lib/api/catalog-admin/routes";

const PER_PAGE = 10;
// Both queries read every token's scopes.
const sparingly = { refetchOnWindowFocus: false, placeholderData: keepPreviousData } as const;

function Holders({ version }: { version: string }): ReactNode {
  const page = Number(
    useUrlSearch()
      .get("page")
      ?.match(/^[1-9]\d{0,6}$/)?.[0] ?? 1,
  );
  const { data, error, refetch } = useQuery({
    ...sparingly,
    queryKey: ["vanished tokens", version, page],
    queryFn: async ({ signal }) =>
      listIn<VanishedHolderJson>(
        await request(`/api/v1/admin/catalog/vanished_tokens?page=${page}&per_page=${PER_PAGE}`, { signal }),
      ),
  });
  if (error) return <RequestFailure title="The tokens did not load" error={error} retry={refetch} />;
  if (!data) return <Loading />;
  return (
    <>
      <ul aria-label="Tokens that hold them" className="divide-y border-t">
        {data.items.map(({ id, name, username, expires_at, vanished }) => (
          <li key={id} className="px-4 py-3">
            <Link
              href={inventoryLink({ owner: username, search: name, finding: "stale_permission" })}
              className="font-medium text-accent hover:underline"
            >
              {name}
            </Link>
            <p className="text-muted text-xs">
              @{username} · expires {dayText(expires_at)} · <code>{vanished.join(", ")}</code>
            </p>
          </li>
        ))}
      </ul>
      <Pager page={page} perPage={PER_PAGE} total={data.total} onPage={(to) => setUrlSearch(`?page=${to}`, "push")} />
    </>
  );
}

export function Vanished({ version }: { version: string }): ReactNode {
  const { data, error, refetch } = useQuery({
    ...sparingly,
    queryKey: ["vanished", version],
    queryFn: ({ signal }) => requestJson<VanishedJson>("/api/v1/admin/catalog/vanished", { signal }),
  });
  return (
    <Section
      title="Vanished names"
      lead="Permissions that tokens still hold, but that are no longer in the catalog. They grant nothing unless the name comes back."
    >
      <div className="space-y-3 p-4">
        {error && <RequestFailure title="The names did not load" error={error} retry={refetch} />}
        {!data && !error && <Loading />}
        {data?.names.length === 0 && <p className="text-muted">No live token holds one.</p>}
        {data?.names.map(({ name, legacy, tokens, renamed_to }) => (
          <p key={`${name} ${legacy}`}>
            <code className="font-medium">{name}</code>
            {legacy && ", a legacy scope"}: {counted(tokens, "token")}.{" "}
            {renamed_to && `Put its file back, and the migration will move them to ${listed(renamed_to)}.`}
          </p>
        ))}
        {data?.rules.map(({ group_id, path, names }) => (
          <Notice key={group_id} tone="warning">
            The{" "}
            <Link href={`/admin/rules?tree=${group_id ?? "instance"}`} className="underline">
              rules of {path ?? "the instance"}
            </Link>{" "}
            forbid <code>{names.join(", ")}</code>, which no longer stops anything.
          </Notice>
        ))}
      </div>
      {!!data?.names.length && <Holders version={version} />}
    </Section>
  );
}
