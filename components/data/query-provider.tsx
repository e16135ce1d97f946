"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import "./own-history";

// Nothing is kept once its page is left, so a revoked token never shows as active, nor does a secret linger.
// Offline, a request fails and says so, rather than wait in silence.
const defaultOptions = {
  queries: { gcTime: 0, retry: false, networkMode: "always" },
  mutations: { gcTime: 0, networkMode: "always" },
} as const;

export function QueryProvider({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(() => new QueryClient({ defaultOptions }));
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
