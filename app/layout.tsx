import type { Metadata } from "next";
import type { ReactNode } from "react";
import { QueryProvider } from "@/components/data/query-provider";
import { OwnWords } from "@/components/words/own-words";
import { currentWords } from "@/lib/catalog/current-words";
import { heldApi } from "@/lib/server/api-holder";
import "./globals.css";

export const metadata: Metadata = { title: { default: "Scopewright", template: "%s · Scopewright" } };

// Each response has its own script nonce, so no page can be made ahead of time.
export const dynamic = "force-dynamic";

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  // Under `next dev` this is what loads the catalog.
  await heldApi();
  return (
    <html lang="en">
      <body>
        <OwnWords words={currentWords()}>
          <QueryProvider>{children}</QueryProvider>
        </OwnWords>
      </body>
    </html>
  );
}
