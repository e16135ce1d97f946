import { searchOf } from "@/components/data/search-of";

export const SPANS = { "": "All logged calls", "7": "Last 7 days", "30": "Last 30 days" };

/** What the owner has chosen on the page. It lives in the URL. */
export interface Choices {
  readonly days: keyof typeof SPANS;
  /** Permissions to leave as they are. */
  readonly keep: readonly string[];
}

export function readChoices(search: URLSearchParams): Choices {
  const days = search.get("days");
  const keep = (search.get("keep") ?? "").split(",").filter((name) => /^\w{1,255}$/.test(name));
  return { days: days === "7" || days === "30" ? days : "", keep };
}

export const searchFor = ({ days, keep }: Choices): string => searchOf({ days, keep: keep.join() });
