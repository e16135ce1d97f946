import { type ReactNode, useState } from "react";
import { counted } from "@/components/words/phrases";
import { dayText } from "@/components/words/time";
import type { UsageView } from "@/lib/api/usage/usage-route";
import { startOf } from "@/lib/tokens/days";

type Day = UsageView["days"][number];

const shortDay = (day: string): string => dayText(day).replace(/, \d+$/, "");
const number = (count: number): string => count.toLocaleString("en");

function Figure({ label, count, swatch }: { label: string; count: number; swatch: string }): ReactNode {
  return (
    <div>
      <dt className="flex items-center gap-1.5 text-muted text-xs">
        <span aria-hidden className={`size-2 rounded-xs ${swatch}`} /> {label}
      </dt>
      <dd className="font-semibold text-xl tabular-nums">{number(count)}</dd>
    </div>
  );
}

function Column({ day, most, logged }: { day: Day; most: number; logged: boolean }): ReactNode {
  // One call among a million must still show.
  const heightOf = (count: number): number => (count === 0 ? 0 : Math.max(3, (97 * count) / most));
  const [allowed, denied] = [heightOf(day.allowed), heightOf(day.denied)];
  return (
    <svg aria-hidden className={`h-28 w-full ${logged ? "" : "bg-sunken"}`}>
      <rect x="15%" width="70%" y={`${100 - allowed}%`} height={`${allowed}%`} rx="1.5" className="fill-accent" />
      <rect
        x="15%"
        width="70%"
        y={`${100 - allowed - denied}%`}
        height={`${denied}%`}
        rx="1.5"
        className="fill-warning"
      />
    </svg>
  );
}

/** Calls by day in UTC, oldest on the left. Pointing at a day puts its figures in place of the totals. */
export function CallsChart({ usage: { days, period } }: { usage: UsageView }): ReactNode {
  const [pointed, setPointed] = useState<string>();
  const chosen = days.filter(({ day }) => day === pointed);
  const sumOf = (outcome: "allowed" | "denied"): number =>
    (chosen.length > 0 ? chosen : days).reduce((sum, day) => sum + day[outcome], 0);
  const most = Math.max(1, ...days.map(({ allowed, denied }) => allowed + denied));
  const isLogged = ({ day }: Day): boolean => period.cause === "created" || startOf(day) >= new Date(period.since);
  return (
    <figure aria-label="Calls by day" className="space-y-3">
      <div className="flex items-end justify-between gap-4">
        <dl className="flex gap-6">
          <Figure label="Allowed" count={sumOf("allowed")} swatch="bg-accent" />
          <Figure label="Denied" count={sumOf("denied")} swatch="bg-warning" />
        </dl>
        <p className="text-right text-muted text-xs">
          {pointed ? dayText(pointed) : `Busiest day: ${counted(most, "call")}`}
        </p>
      </div>
      <ol className="flex border-b" onPointerLeave={() => setPointed(undefined)}>
        {days.map((day) => (
          <li
            key={day.day}
            aria-hidden={day.allowed + day.denied === 0 || undefined}
            className="relative min-w-0 flex-1 hover:bg-accent-soft"
            onPointerEnter={() => setPointed(day.day)}
          >
            <span className="sr-only">
              {dayText(day.day)}: {number(day.allowed)} allowed, {number(day.denied)} denied
            </span>
            <Column day={day} most={most} logged={isLogged(day)} />
          </li>
        ))}
      </ol>
      <figcaption className="-mt-2 flex justify-between gap-3 text-muted text-xs">
        <span className="shrink-0">{days[0] && shortDay(days[0].day)}</span>
        {!days.every(isLogged) && <span className="text-center">Shaded days were not fully logged</span>}
        <span className="shrink-0">Today (UTC)</span>
      </figcaption>
    </figure>
  );
}
