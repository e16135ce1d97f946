import { startOf } from "@/lib/tokens/days";
import { counted } from "./phrases";

const DATE = { year: "numeric", month: "short", day: "numeric" } as const;

/** An expiry date as the API has it. It is formatted in UTC, so that no time zone moves it by a day. */
export const dayText = (day: string): string => startOf(day).toLocaleDateString("en-US", { ...DATE, timeZone: "UTC" });

/** In the viewer's time zone, unless one is given. */
export const instantText = (instant: Date, timeZone?: string): string =>
  instant.toLocaleString("en-US", {
    ...DATE,
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    timeZoneName: "short",
    timeZone,
  });

/** Rounded down, so that it never promises time which is not there. */
export function relativeText(instant: Date, now: Date): string {
  const minutes = Math.floor(Math.abs(instant.getTime() - now.getTime()) / 60_000);
  const ahead = instant > now;
  if (minutes === 0) return ahead ? "in under a minute" : "just now";
  const hours = Math.floor(minutes / 60);
  const span =
    (hours === 0 && counted(minutes, "minute")) ||
    (hours < 48 && counted(hours, "hour")) ||
    counted(Math.floor(hours / 24), "day");
  return ahead ? `in ${span}` : `${span} ago`;
}
