import { AppError } from "@/lib/errors/app-error";
import { addDays, dayOf } from "./days";

export interface ExpiryRules {
  readonly now: Date;
  readonly maxLifetimeDays: number;
  /** With no request, the earliest of these and the lifetime limit. */
  readonly defaults: readonly (string | undefined)[];
}

/** A day that was asked for is refused past the limit; a default is capped at it. */
export function expiryDay(requested: string | undefined, { now, maxLifetimeDays, defaults }: ExpiryRules): string {
  const today = dayOf(now);
  const latest = addDays(today, maxLifetimeDays);
  if (requested === undefined)
    return defaults.reduce<string>((earliest, day) => (day && day < earliest ? day : earliest), latest);
  const refuse = (problem: string): AppError =>
    new AppError("unprocessable", `expires_at must be ${problem}`, { field: "expires_at" });
  if (requested <= today) throw refuse(`after ${today}, because a token dies at 00:00 UTC on its date`);
  if (requested > latest) throw refuse(`${latest} or earlier (the limit is ${maxLifetimeDays} days)`);
  return requested;
}
