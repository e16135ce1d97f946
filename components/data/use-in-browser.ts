import { useSyncExternalStore } from "react";

const never = (): (() => void) => () => {};

/** False on the server and during hydration, where the browser's storage and time zone are unknown. */
export const useInBrowser = (): boolean =>
  useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
