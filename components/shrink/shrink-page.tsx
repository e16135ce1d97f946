"use client";

import { keepPreviousData, useQuery, useQueryClient } from "@tanstack/react-query";
import { Hourglass } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useOwnHistory } from "@/components/data/own-history";
import { RequestError, requestJson } from "@/components/data/request";
import { setUrlSearch, useUrlSearch } from "@/components/data/use-url-search";
import { PageHeader } from "@/components/shell/page-header";
import { ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { Notice } from "@/components/ui/notice";
import { RequestFailure } from "@/components/ui/request-failure";
import { Select } from "@/components/ui/select";
import { Instant } from "@/components/ui/time";
import { OutcomeBanner } from "@/components/usage/outcome-banner";
import { PERIOD_STARTS } from "@/components/usage/words";
import { counted } from "@/components/words/phrases";
import { relativeText } from "@/components/words/time";
import type { ShrinkView } from "@/lib/api/usage/shrink-view";
import { ApplyBar } from "./apply-bar";
import { Cautions, Failures } from "./cautions";
import { type Choices, readChoices, SPANS, searchFor } from "./choices";
import { Figures } from "./figures";
import { GrantCard } from "./grants";
import { Permissions } from "./permissions";
import { UndoBanner } from "./undo-banner";

function whyNoProposal({ unscoped: { calls, sudo } }: ShrinkView): string {
  if (sudo > 0)
    return `It made ${counted(sudo, "call")} with sudo, which no fine-grained token can do, and none that one could take over.`;
  if (calls > 0)
    return `None of its ${counted(calls, "call")} in this period needed a permission: they read only what is public.`;
  return "No allowed call is logged in this period. That does not mean that it needs nothing: come back once it has done its work.";
}

interface Props {
  /** What the server read, and the query that it answers. */
  readonly first: { readonly search: string; readonly view: ShrinkView };
}

export function ShrinkPage({ first }: Props): ReactNode {
  useOwnHistory();
  const choices = readChoices(useUrlSearch());
  const search = searchFor(choices);
  const queryKey = ["shrink", first.view.token.id, search];
  const client = useQueryClient();
  const [done, setDone] = useState<"shrunk" | "undone">();
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey,
    queryFn: ({ signal }) =>
      requestJson<ShrinkView>(`/api/v1/pages/tokens/${first.view.token.id}/shrink${search}`, { signal }),
    initialData: search === first.search && !done ? first.view : undefined,
    placeholderData: keepPreviousData,
    // The proposal must not change under the reader's eyes. Applying checks that it still holds.
    staleTime: Infinity,
  });
  const view = data ?? first.view;
  const { token, period, proposal, undo, unchangeable, now } = view;
  const legacy = token.legacyScopes !== null;
  const choose = (changed: Partial<Choices>): void => setUrlSearch(searchFor({ ...choices, ...changed }), "replace");
  const post = (path: string, body: object = {}): Promise<ShrinkView> =>
    requestJson<ShrinkView>(`/api/v1/pages/tokens/${token.id}/${path}`, {
      method: "POST",
      body: { ...choices, version: token.version, ...body },
    }).catch((failure: unknown) => {
      if (failure instanceof RequestError && failure.reason === "stale") void refetch();
      throw failure;
    });
  const show = (what: typeof done) => (after: ShrinkView) => {
    client.setQueryData(queryKey, after);
    setDone(what);
  };

  return (
    <>
      <PageHeader
        title="Shrink to fit"
        parent={{ href: `/tokens/${token.id}`, label: token.name }}
        lead={
          legacy
            ? "Turn this legacy token into a fine-grained one that holds only what it uses."
            : "Keep what the token uses, and give up the rest."
        }
      >
        <Select label="Period" options={SPANS} value={choices.days} onChange={(days) => choose({ days })} />
      </PageHeader>
      <div className="space-y-4" aria-busy={isPlaceholderData}>
        {error && <RequestFailure title="This page may be out of date" error={error} retry={refetch} />}
        {undo && (
          <UndoBanner undo={undo} fresh={done === "shrunk"} act={() => post("shrink/undo")} onUndone={show("undone")} />
        )}
        {done === "undone" && (
          <OutcomeBanner fresh title="The shrink is undone">
            The token holds its earlier grant again. Its page shows whether any of that waits for approval.
          </OutcomeBanner>
        )}
        <p>
          Based on every call since{" "}
          <span className="font-medium">
            <Instant at={period.since} />
          </span>{" "}
          ({relativeText(new Date(period.since), new Date(now))}).{" "}
          <span className="text-muted">{PERIOD_STARTS[period.cause]}</span>
        </p>
        {proposal ? (
          <>
            <Figures proposal={proposal} />
            {!proposal.changesAnything && !undo && choices.keep.length === 0 && (
              <Notice title="It already fits">It used every permission that it holds, in every place.</Notice>
            )}
            <Failures proposal={proposal} now={now} />
            {proposal.changesAnything && <Cautions view={view} proposal={proposal} />}
            <div className={`grid items-start gap-4 ${proposal.changesAnything ? "lg:grid-cols-2" : ""}`}>
              <GrantCard title="Holds now" token={token} />
              {proposal.changesAnything && <GrantCard title="Would hold" token={proposal.token} />}
            </div>
            <Permissions
              proposal={proposal}
              legacy={legacy}
              keep={choices.keep}
              onKeep={unchangeable ? undefined : (keep) => choose({ keep })}
              now={now}
            />
            {unchangeable && proposal.changesAnything && (
              <Notice title="You cannot change this token">{unchangeable}</Notice>
            )}
            {!unchangeable && proposal.changesAnything && (
              <ApplyBar
                view={view}
                proposal={proposal}
                ready={data !== undefined && !isPlaceholderData}
                act={() => post("shrink", { fingerprint: proposal.fingerprint })}
                onApplied={show("shrunk")}
              />
            )}
          </>
        ) : (
          <div className="card">
            <EmptyState
              icon={Hourglass}
              title="Not enough data"
              action={
                !unchangeable && (
                  <ButtonLink href={`/tokens/${token.id}/edit?step=review`} prefetch={false}>
                    Edit it yourself
                  </ButtonLink>
                )
              }
            >
              {whyNoProposal(view)}
            </EmptyState>
          </div>
        )}
      </div>
    </>
  );
}
