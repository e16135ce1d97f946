"use client";

import type { ReactNode } from "react";
import { followWords } from "@/lib/catalog/current-words";
import type { Words } from "@/lib/catalog/words";

/** Hands the server's words to `say` in the browser. An effect would come too late for the first render. */
export function OwnWords({ words, children }: { words: Words; children: ReactNode }): ReactNode {
  if (typeof window !== "undefined") followWords(() => words);
  return children;
}
