import { useSearchParams } from "next/navigation";
import { useEffect, useEffectEvent, useRef, useState } from "react";
import { useDebounced } from "./use-debounced";

/** Changes the URL's query without asking the server for the page again. */
export function setUrlSearch(search: string, how: "push" | "replace"): void {
  window.history[`${how}State`](null, "", window.location.pathname + search);
}

export const useUrlSearch = (): URLSearchParams => useSearchParams();

/** The text of a field that is kept in the URL: the URL follows once typing pauses, and Back changes the field. */
export function useUrlText(inUrl: string, save: (text: string) => void): [string, (text: string) => void] {
  const [text, setText] = useState(inUrl);
  const saved = useRef(inUrl);
  const settled = useDebounced(text);
  const saveIfNew = useEffectEvent((value: string) => {
    if (value === saved.current) return;
    saved.current = value;
    save(value);
  });
  useEffect(() => saveIfNew(settled), [settled]);
  useEffect(() => {
    if (inUrl === saved.current) return;
    saved.current = inUrl;
    setText(inUrl);
  }, [inUrl]);
  return [text, setText];
}
