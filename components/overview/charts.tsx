import Link from "next/link";
import type { ReactNode } from "react";

export interface Datum {
  readonly label: string;
  readonly count: number;
  readonly href: string;
}

const shareOf = (data: readonly Datum[], count: number): number =>
  count === 0 ? 0 : Math.max(2, (100 * count) / Math.max(...data.map((datum) => datum.count)));

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 2 });

/** Each bar is a link that carries its own label and number. */
export function Bars({ label, data }: { label: string; data: readonly Datum[] }): ReactNode {
  return (
    <ul aria-label={label} className="p-2">
      {data.map(({ label: text, count, href }) => (
        <li key={text}>
          <Link
            href={href}
            prefetch={false}
            className="grid grid-cols-[10rem_minmax(0,1fr)_3rem] items-center gap-2 rounded-md px-2 py-1.5 hover:bg-sunken"
          >
            <span>{text}</span>{" "}
            <svg aria-hidden className="h-2.5 w-full rounded-sm bg-sunken">
              <rect width={`${shareOf(data, count)}%`} height="100%" rx="3" className="fill-accent" />
            </svg>
            <span className="text-right font-medium tabular-nums">{count.toLocaleString("en")}</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}

interface ColumnsProps {
  readonly label: string;
  /** `tick` goes under the column. */
  readonly data: readonly (Datum & { readonly tick: readonly [string, string] })[];
  readonly describe: (count: number) => string;
  readonly empty: string;
}

/** Oldest on the left. Where they do not all fit they scroll, starting at the `from` end. */
export function Columns({ label, data, describe, empty, from }: ColumnsProps & { from: "start" | "end" }): ReactNode {
  if (data.every(({ count }) => count === 0)) return <p className="px-4 py-10 text-center text-muted">{empty}</p>;
  return (
    <div className={`flex overflow-x-auto p-4 ${from === "end" ? "flex-row-reverse" : ""}`}>
      <ol aria-label={label} className="flex flex-1">
        {data.map(({ label: text, count, href, tick }) => (
          <li key={text} className="min-w-6.5 flex-1">
            <Link
              href={href}
              prefetch={false}
              aria-label={`${text}: ${describe(count)}`}
              title={`${text}: ${describe(count)}`}
              className="block whitespace-nowrap rounded-md text-center text-xs hover:bg-sunken"
            >
              <svg aria-hidden className="mt-5 h-32 w-full overflow-visible border-b">
                {count > 0 && (
                  <text
                    x="50%"
                    y={`${100 - shareOf(data, count)}%`}
                    dy="-5"
                    textAnchor="middle"
                    className="fill-ink font-medium"
                  >
                    {compact.format(count)}
                  </text>
                )}
                <rect
                  x="15%"
                  width="70%"
                  y={`${100 - shareOf(data, count)}%`}
                  height={`${shareOf(data, count)}%`}
                  rx="2"
                  className="fill-accent"
                />
              </svg>
              <span className="mt-1 block text-muted">{tick[0]}</span>
              <span className="block h-4 text-muted">{tick[1]}</span>
            </Link>
          </li>
        ))}
      </ol>
    </div>
  );
}
