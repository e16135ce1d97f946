"use client";

import type { ReactNode } from "react";
import { useInBrowser } from "@/components/data/use-in-browser";
import { dayText, instantText, relativeText } from "@/components/words/time";
import { startOf } from "@/lib/tokens/days";

/** The exact instant, in the viewer's time zone once that is known. Its date is left out if that is the `day` beside it. */
export function Instant({ at, day }: { at: string; day?: string }): ReactNode {
  const text = instantText(new Date(at), useInBrowser() ? undefined : "UTC");
  return <time dateTime={at}>{day ? text.replace(`${dayText(day)},`, "at") : text}</time>;
}

export function Moment({ verb, at, now }: { verb?: string; at: string; now: string }): ReactNode {
  return (
    <>
      <span className="block">
        {verb} {relativeText(new Date(at), new Date(now))}
      </span>
      <span className="block text-muted text-xs">
        <Instant at={at} />
      </span>
    </>
  );
}

export function Expiry({ day, now }: { day: string; now: string }): ReactNode {
  const instant = startOf(day);
  return (
    <>
      <span className="block">
        {dayText(day)} <span className="whitespace-nowrap text-muted">· {relativeText(instant, new Date(now))}</span>
      </span>
      <span className="block text-muted text-xs">
        <Instant at={instant.toISOString()} day={day} />
      </span>
    </>
  );
}
