import type { ReactNode } from "react";

export function Section({ title, lead, children }: { title: string; lead?: string; children: ReactNode }): ReactNode {
  return (
    <section className="card min-w-0" aria-label={title}>
      <header className="border-b px-4 py-3">
        <h2 className="font-semibold">{title}</h2>
        {lead && <p className="mt-0.5 text-muted text-xs">{lead}</p>}
      </header>
      {children}
    </section>
  );
}
