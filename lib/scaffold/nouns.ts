import pluralize from "pluralize";
import { isPlural } from "@/lib/catalog/naming";

/** `lineItems`, `line-items` and `LINE_ITEMS` all give line, items. Letters outside a to z give nothing. */
export function wordsOf(text: string): string[] {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z0-9])([A-Z])/g, "$1 $2")
    .replace(/([A-Z]{2,})([A-Z][a-z]{2})/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z0-9]+/)
    .filter(Boolean);
}

/** In snake case, and singular as far as `catalog validate` can tell. */
export function nounOf(words: readonly string[]): string {
  const last = words.at(-1) ?? "";
  const singular = isPlural(last) ? pluralize.singular(last) : last;
  return [...words.slice(0, -1), singular, ...(isPlural(singular) ? ["item"] : [])].join("_");
}

export const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));
