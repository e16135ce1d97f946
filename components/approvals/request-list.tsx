"use client";

import { Inbox, ShieldOff } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useRef, useState } from "react";
import { searchOf } from "@/components/data/search-of";
import { treeText, treeTitle } from "@/components/rules/words";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { LinkTabs } from "@/components/ui/link-tabs";
import { Notice } from "@/components/ui/notice";
import { Pager } from "@/components/ui/pager";
import type { ApprovalsPageView } from "@/lib/api/pages/approvals";
import type { ApprovalState } from "@/lib/tokens/standing";
import { RequestCard } from "./request-card";
import { STATES, stateIn } from "./states";

type Query = { tree: string; search: string; state: ApprovalState; page: number };

const hrefOf = (query: Query): string => `/admin/approvals${searchOf(query, { state: "pending", page: 1 })}`;

export function RequestList({ view, query }: { view: ApprovalsPageView; query: Query }): ReactNode {
  const { tree, requests, now } = view;
  const router = useRouter();
  const [outcome, setOutcome] = useState<string>();
  const heading = useRef<HTMLHeadingElement>(null);

  function onChanged(text: string): void {
    setOutcome(text);
    // The tree goes into the URL, or the page would move on to a busier one.
    if (new URLSearchParams(window.location.search).has("tree")) router.refresh();
    else router.replace(hrefOf(query), { scroll: false });
    // After the dialog has handed the focus back to a button that is about to go.
    setTimeout(() => heading.current?.focus(), 50);
  }

  return (
    <div className="space-y-4">
      <h2 ref={heading} tabIndex={-1} className="font-semibold text-lg tracking-tight">
        {treeTitle(tree.path)}
      </h2>
      {view.required ? (
        <LinkTabs
          label="State"
          tabs={Object.entries(STATES).map(([state, { label }]) => ({
            label: state === query.state && view.total > 0 ? `${label} (${view.total.toLocaleString("en")})` : label,
            href: hrefOf({ ...query, state: stateIn(state), page: 1 }),
            current: state === query.state,
          }))}
        />
      ) : (
        <div className="card">
          <EmptyState
            icon={ShieldOff}
            title="Approval is not required"
            action={<ButtonLink href={`/admin/rules?tree=${query.tree}`}>Open the rules</ButtonLink>}
          >
            The rules of {treeText(tree.path)} let tokens work without it.
          </EmptyState>
        </div>
      )}
      {outcome && <Notice>{outcome}</Notice>}
      {view.required && requests.length === 0 && (
        <div className="card">
          <EmptyState icon={Inbox} title={STATES[query.state].none}>
            {STATES[query.state].hint}
          </EmptyState>
        </div>
      )}
      {requests.map((request) => (
        <RequestCard key={request.fingerprint} request={request} path={tree.path} now={now} onChanged={onChanged} />
      ))}
      <div className="card empty:hidden *:border-t-0">
        <Pager
          page={query.page}
          perPage={view.perPage}
          total={view.total}
          onPage={(page) => router.push(hrefOf({ ...query, page }))}
        />
      </div>
    </div>
  );
}
