import Link from "next/link";
import type { ReactNode } from "react";
import { TAB } from "./tab-class";

interface Tab {
  readonly href: string;
  readonly label: string;
  readonly current: boolean;
}

export function LinkTabs({ label, tabs }: { label: string; tabs: readonly Tab[] }): ReactNode {
  return (
    <nav aria-label={label} className="mb-4 flex flex-wrap gap-x-1 border-b">
      {tabs.map(({ href, label: text, current }) => (
        <Link key={href} href={href} prefetch={false} aria-current={current ? "page" : undefined} className={TAB}>
          {text}
        </Link>
      ))}
    </nav>
  );
}
