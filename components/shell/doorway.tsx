import type { ReactNode } from "react";
import { Logo } from "./logo";

/** The frame of the pages that need no session. */
export function Doorway({ title, lead, children }: { title: string; lead: string; children?: ReactNode }): ReactNode {
  return (
    <main className="mx-auto flex min-h-dvh max-w-md flex-col items-center justify-center gap-6 p-4 pb-16">
      <Logo />
      <div className="card flex w-full flex-col gap-5 p-6 shadow-xs">
        <header>
          <h1 className="font-semibold text-xl tracking-tight">{title}</h1>
          <p className="mt-1 text-muted">{lead}</p>
        </header>
        {children}
      </div>
    </main>
  );
}
