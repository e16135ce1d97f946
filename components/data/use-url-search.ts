import { usePathname, useSearchParams } from "next/navigation";
import { useEffect, useEffectEvent, useRef, useState, useSyncExternalStore } from "react";
import { OWN_POP, pageOwnsHistory } from "./own-history";
import { useDebounced } from "./use-debounced";

const CHANGED = "scopewright:url";

/** Changes the URL's query without asking the server for the page again. */
export function setUrlSearch(search: string, how: "push" | "replace"): void {
  // Next takes no notice of an entry that already carries its state.
  window.history[`${how}State`](pageOwnsHistory() ? window.history.state : null, "", window.location.pathname + search);
  window.dispatchEvent(new Event(CHANGED));
}

function subscribe(onChange: () => void): () => void {
  for (const type of [CHANGED, OWN_POP, "popstate"]) window.addEventListener(type, onChange);
  return () => {
    for (const type of [CHANGED, OWN_POP, "popstate"]) window.removeEventListener(type, onChange);
  };
}

/** Read from the address bar, because Next's own copy lags, and can miss a change made while it handles Back. */
export function useUrlSearch(): URLSearchParams {
  const [pathname, routed] = [usePathname(), useSearchParams().toString()];
  // While Next renders a page that it is about to show, the address bar still has the one before.
  const current = (): string => (window.location.pathname === pathname ? window.location.search.slice(1) : routed);
  return new URLSearchParams(useSyncExternalStore(subscribe, current, () => routed));
}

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
