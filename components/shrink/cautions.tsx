import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { Instant } from "@/components/ui/time";
import { CallList } from "@/components/usage/call-list";
import { counted, listed, listedBriefly } from "@/components/words/phrases";
import type { ProposalView, ShrinkView } from "@/lib/api/usage/shrink-view";
import { DAY_MS } from "@/lib/tokens/days";
import type { FailureCause } from "@/lib/usage/replay";

const SHORT_DAYS = 7;

const CAUSES: Record<FailureCause, string> = {
  sudo: "No fine-grained token can act as another user, so these sudo calls would fail",
  admin_mode: "Admin Mode is on, and no fine-grained token has an admin's powers, so these calls would fail",
  switched_off: "Fine-grained tokens are switched off for its owner, so these calls would fail",
  shorter_list: "These lists would show fewer rows",
  not_grantable: "No permission that it can be given covers these calls, so they would fail",
};

export function Failures({ proposal: { failures }, now }: { proposal: ProposalView; now: string }): ReactNode {
  return failures.map(({ cause, calls }) => (
    <Notice key={cause} tone="warning" title={CAUSES[cause]}>
      <div className="mt-1">
        <CallList calls={calls} now={now} />
      </div>
    </Notice>
  ));
}

/** What the replay cannot vouch for. */
export function Cautions({ view: { period, now }, proposal }: { view: ShrinkView; proposal: ProposalView }): ReactNode {
  const { grantChangedAt, usedEarlier, beyond, obsolete } = proposal;
  const isShort = Date.parse(now) - Date.parse(period.since) < SHORT_DAYS * DAY_MS;
  if (!isShort && !grantChangedAt && usedEarlier.length + beyond.length + obsolete === 0) return null;
  return (
    <Notice title="Before you apply it">
      <ul className="list-disc space-y-0.5 pl-4">
        {isShort && <li>The period is under a week. A weekly or monthly job may not have run yet.</li>}
        {usedEarlier.length > 0 && (
          <li>Before the period it also used {listedBriefly(usedEarlier, 5)}, which it would no longer reach.</li>
        )}
        {grantChangedAt && (
          <li>
            Its grant was changed on <Instant at={grantChangedAt} />, so what it gained then has had less time to be
            used.
          </li>
        )}
        {beyond.length > 0 && (
          <li>Some of what it would hold allows a little more than its legacy scopes did: {listed(beyond)}.</li>
        )}
        {obsolete > 0 && (
          <li>
            Of the replayed calls, {counted(obsolete, "call")} would fail today in any case: the place, the role or the
            grant has changed.
          </li>
        )}
      </ul>
    </Notice>
  );
}
