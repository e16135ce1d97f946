// A day is `YYYY-MM-DD` in UTC. Days in this form sort as text.

export const DAY_MS = 24 * 60 * 60 * 1000;

export const dayOf = (instant: Date): string => instant.toISOString().slice(0, 10);

/** The instant at which a token with this expiry date dies. */
export const startOf = (day: string): Date => new Date(`${day}T00:00:00Z`);

export const addDays = (day: string, days: number): string => dayOf(new Date(startOf(day).getTime() + days * DAY_MS));

export const daysBetween = (from: string, to: string): number =>
  (startOf(to).getTime() - startOf(from).getTime()) / DAY_MS;
