"use client";

import { useMutation } from "@tanstack/react-query";
import { CircleCheck, RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { PageHeader } from "@/components/shell/page-header";
import { Button, ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { RequestFailure } from "@/components/ui/request-failure";
import { Section } from "@/components/ui/section";
import { CallList } from "@/components/usage/call-list";
import { OutcomeBanner } from "@/components/usage/outcome-banner";
import { listed, listedBriefly } from "@/components/words/phrases";
import type { AdditionView, FixView } from "@/lib/api/usage/fix-view";
import { additionText, keyOf } from "./addition-row";
import { Additions } from "./additions";
import { Obstacles } from "./obstacles";
import { reviewersText } from "./words";

function Added({ added, view: { token } }: { added: readonly AdditionView[]; view: FixView }): ReactNode {
  const reviewers = [...new Set(added.flatMap(({ approvalIn }) => approvalIn.map(reviewersText)))];
  return (
    <OutcomeBanner
      fresh
      title={reviewers.length > 0 ? "Added, and sent for approval" : "Added. Run your calls again"}
      action={
        <ButtonLink size="small" href={`/tokens/${token.id}`} prefetch={false}>
          Open the token
        </ButtonLink>
      }
    >
      The same secret now holds{" "}
      {listedBriefly(
        added.map((each) => additionText(each, token.ofBot)),
        4,
      )}
      .{reviewers.length > 0 && ` You get a notice when ${listed(reviewers)} has answered.`}
    </OutcomeBanner>
  );
}

/** It never reloads by itself: nothing may slip into the list between the owner's reading and their click. */
export function FixPage({ view: first }: { view: FixView }): ReactNode {
  const [view, setView] = useState(first);
  const [unticked, setUnticked] = useState<readonly string[]>([]);
  const [added, setAdded] = useState<readonly AdditionView[]>();
  const { token, additions, obstacles, mended, days, now } = view;
  const reload = useMutation({
    mutationFn: () => requestJson<FixView>(`/api/v1/pages/tokens/${token.id}/fix`),
    onSuccess: (fresh) => setView(fresh),
  });
  const keys = additions.map(keyOf);
  return (
    <div className="max-w-3xl">
      <PageHeader
        title="Fix denied calls"
        parent={{ href: `/tokens/${token.id}`, label: token.name }}
        lead={`What the token ending in ${token.lastFour} was refused in the last ${days} days.`}
      >
        <Button busy={reload.isPending} onClick={() => reload.isPending || reload.mutate()}>
          {!reload.isPending && <RefreshCw />} Look again
        </Button>
      </PageHeader>
      <div className="space-y-4">
        {reload.error && <RequestFailure title="This page may be out of date" error={reload.error} />}
        {added && <Added key={token.version} added={added} view={view} />}
        {additions.length > 0 && (
          <Additions
            view={view}
            ticked={keys.filter((key) => !unticked.includes(key))}
            onTicked={(ticked) => setUnticked(keys.filter((key) => !ticked.includes(key)))}
            onAdded={(after, chosen) => {
              setView(after);
              setAdded(chosen);
              // So that a second click cannot add what has only now appeared.
              setUnticked(after.additions.map(keyOf));
            }}
            onStale={reload.mutate}
          />
        )}
        {obstacles.length > 0 && <Obstacles view={view} />}
        {mended.shown.length > 0 && (
          <Section title="These pass now" lead="They were denied earlier, and would be allowed now.">
            <div className="p-4">
              <CallList calls={mended} now={now} />
            </div>
          </Section>
        )}
        {additions.length + obstacles.length + mended.shown.length === 0 && (
          <div className="card">
            <EmptyState icon={CircleCheck} title="Nothing to fix">
              No call with this token was denied lately. Run the call that failed, then look again.
            </EmptyState>
          </div>
        )}
      </div>
    </div>
  );
}
