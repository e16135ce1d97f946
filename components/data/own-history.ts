import { usePathname } from "next/navigation";
import { useLayoutEffect } from "react";

/** Takes the place of `popstate` for a move between the entries of a page that owns its history. */
export const OWN_POP = "scopewright:pop";

let ownerPath: string | null = null;

export const pageOwnsHistory = (): boolean => window.location.pathname === ownerPath;

// On loading, and from the root layout: a window's listeners run in the order they were added, and this must precede Next's.
globalThis.window?.addEventListener("popstate", (event) => {
  if (!pageOwnsHistory()) return;
  event.stopImmediatePropagation();
  window.dispatchEvent(new Event(OWN_POP));
});

/**
 * Keeps Next out of every move between this page's own history entries. After a reload it would answer such a move by
 * loading the page afresh at some later moment, and whatever the page then held only in memory would be lost.
 */
export function useOwnHistory(): void {
  const pathname = usePathname();
  useLayoutEffect(() => {
    ownerPath = pathname;
    return () => {
      ownerPath = null;
    };
  }, [pathname]);
}
