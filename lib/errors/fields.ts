import { z } from "zod";

// A query string or a form carries only text, so each of these takes its JSON form and its text form.

export const wholeNumber = z.preprocess(
  (value) => (typeof value === "string" && /^\d{1,15}$/.test(value.trim()) ? Number(value) : value),
  z.int().min(0),
);

const BOOLEAN_WORDS = new Map<string, boolean>([
  ...["true", "1", "yes"].map((word) => [word, true] as const),
  ...["false", "0", "no"].map((word) => [word, false] as const),
]);

export const boolean = z.preprocess(
  (value) => (typeof value === "object" ? value : (BOOLEAN_WORDS.get(String(value).toLowerCase()) ?? value)),
  z.boolean(),
);

const MAX_LIST_LENGTH = 10_000;

/** One entry too many is enough to have the list refused. */
const entriesOf = (text: string): string[] =>
  text
    .split(",")
    .flatMap((part) => part.trim() || [])
    .slice(0, MAX_LIST_LENGTH + 1);

/** An array, or one comma-separated text. */
export const list = <S extends z.ZodType>(item: S, { min = 0 } = {}) =>
  z.preprocess(
    (value) => (typeof value === "string" ? entriesOf(value) : value),
    z.array(item).min(min).max(MAX_LIST_LENGTH),
  );

/** Optional, where clients send null or nothing for "not set". */
export const blankAsAbsent = <S extends z.ZodType>(schema: S) =>
  z.preprocess((value) => (value === null || value === "" ? undefined : value), schema.optional()).optional();

const isoDay = z.iso.date();
const isoInstant = z.iso.datetime({ offset: true, local: true });

function toInstant(text: string): Date | null {
  if (!isoDay.safeParse(text).success && !isoInstant.safeParse(text).success) return null;
  // JavaScript reads a time with no zone as the server's local time.
  const instant = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return instant.getUTCFullYear() >= 1 && instant.getUTCFullYear() <= 9999 ? instant : null;
}

/** ISO 8601. A bare date is 00:00, and a time with no zone is UTC. */
export const instant = z.string().transform((text, context) => {
  const parsed = toInstant(text);
  if (!parsed)
    context.addIssue({
      code: "custom",
      message: "is invalid",
      params: { expected: "YYYY-MM-DD, or a time in ISO 8601" },
    });
  return parsed ?? z.NEVER;
});

/** `YYYY-MM-DD`; of a full time, its day in UTC. */
export const day = instant.transform((parsed) => parsed.toISOString().slice(0, 10));
