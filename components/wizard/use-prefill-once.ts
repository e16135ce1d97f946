import { useEffect, useState } from "react";
import { setUrlSearch, useUrlSearch } from "@/components/data/use-url-search";
import type { Prefill } from "./prefill";

/**
 * A link fills the wizard in once, and is then taken out of the URL. Otherwise a reload, or Back to the page
 * that Next has kept, would undo what the person has changed since.
 */
export function usePrefillOnce(offered: Prefill | null): Prefill | null {
  const isInUrl = [...useUrlSearch().keys()].some((name) => name !== "step" && name !== "part");
  const [prefill] = useState(isInUrl ? offered : null);
  useEffect(() => {
    if (prefill) setUrlSearch("?step=review", "replace");
  }, [prefill]);
  return prefill;
}
