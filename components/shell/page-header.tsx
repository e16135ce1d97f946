import { ChevronLeft } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";

interface Props {
  readonly title: string;
  readonly badge?: ReactNode;
  readonly lead?: string | null;
  readonly parent?: { readonly href: string; readonly label: string };
  /** The page's actions. */
  readonly children?: ReactNode;
}

export function PageHeader({ title, badge, lead, parent, children }: Props): ReactNode {
  return (
    <header className="mb-6 flex flex-wrap items-end justify-between gap-4">
      <div className="min-w-0 flex-1 basis-64">
        {parent && (
          <Link
            href={parent.href}
            className="mb-1 -ml-1 inline-flex min-h-6 items-center gap-0.5 rounded-md text-muted hover:text-ink"
          >
            <ChevronLeft /> {parent.label}
          </Link>
        )}
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <h1 className="font-semibold text-2xl tracking-tight">{title}</h1>
          {badge}
        </div>
        {lead && <p className="mt-1 text-muted">{lead}</p>}
      </div>
      {children && <div className="flex flex-wrap gap-2">{children}</div>}
    </header>
  );
}
