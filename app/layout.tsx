import type { Metadata } from "next";
import type { ReactNode } from "react";
import { QueryProvider } from "@/components/data/query-provider";
import "./globals.css";

export const metadata: Metadata = { title: { default: "Scopewright", template: "%s · Scopewright" } };

// Each response has its own script nonce, so no page can be made ahead of time.
export const dynamic = "force-dynamic";

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body>
        <QueryProvider>{children}</QueryProvider>
      </body>
    </html>
  );
}
