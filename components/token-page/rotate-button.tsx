import { RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { SelectField } from "@/components/ui/select-field";
import { dayText } from "@/components/words/time";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import type { NewTokenJson } from "@/lib/api/rest/token-json";
import { addDays, dayOf } from "@/lib/tokens/days";
import { MAX_OVERLAP_SECONDS } from "@/lib/tokens/limits";
import { WhatStops } from "./what-stops";

const OVERLAPS = [
  [0, "Stops at once"],
  [3600, "Works for 1 more hour"],
  [86_400, "Works for 1 more day"],
  [MAX_OVERLAP_SECONDS, "Works for 7 more days"],
] as const;

function expiryOptions({ token, now, maxLifetimeDays, restrictions }: TokenPageView): [string, string][] {
  const inDays = (days: number): string => addDays(dayOf(new Date(now)), days);
  const allowedByRules = restrictions.flatMap((restriction) => restriction.max_lifetime_days ?? []);
  const lifetimes = [7, 30, 90, ...allowedByRules, maxLifetimeDays]
    .sort((a, b) => a - b)
    .filter((days) => days <= maxLifetimeDays)
    .map((days): [string, string] => [inDays(days), `In ${days} days, ${dayText(inDays(days))}`]);
  const unchanged: [string, string][] =
    token.expiresOn <= inDays(maxLifetimeDays)
      ? [[token.expiresOn, `On the same date, ${dayText(token.expiresOn)}`]]
      : [];
  return [...unchanged, ...lifetimes].filter(([day], i, all) => all.findIndex(([other]) => other === day) === i);
}

export function RotateButton({
  view,
  onRotated,
}: {
  view: TokenPageView;
  onRotated: (successor: NewTokenJson) => void;
}): ReactNode {
  const { token, now } = view;
  const expiries = expiryOptions(view);
  const [expiresOn, setExpiresOn] = useState(expiries[0]?.[0] ?? "");
  const [overlapSeconds, setOverlapSeconds] = useState<number>(0);
  return (
    <ConfirmedAction
      trigger={
        <Button>
          <RefreshCw /> Rotate
        </Button>
      }
      title={`Give “${token.name}” a new secret?`}
      confirmLabel="Rotate token"
      dangerous={overlapSeconds === 0}
      failureTitle="The token was not rotated"
      fields={
        <>
          <SelectField
            label="The old secret"
            hint="If it may have leaked, stop it at once. Otherwise leave time to switch."
            options={OVERLAPS}
            value={overlapSeconds}
            onChange={setOverlapSeconds}
          />
          <SelectField label="The new secret expires" options={expiries} value={expiresOn} onChange={setExpiresOn} />
        </>
      }
      act={() =>
        requestJson<NewTokenJson>(`/api/v4/personal_access_tokens/${token.id}/rotate`, {
          method: "POST",
          body: { expires_at: expiresOn, overlap_seconds: overlapSeconds },
        })
      }
      onDone={onRotated}
    >
      {overlapSeconds === 0 ? (
        <WhatStops holder="the old secret" token={token} now={now} />
      ) : (
        <p>Nothing stops yet. This page will show whether the old secret is still in use, and can end it early.</p>
      )}
    </ConfirmedAction>
  );
}
