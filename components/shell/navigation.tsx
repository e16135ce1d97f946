"use client";

import { useQuery } from "@tanstack/react-query";
import { Menu } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { type ReactNode, useId, useState } from "react";
import { requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { say } from "@/components/words/say";
import type { NavigationView } from "@/lib/api/pages/navigation";
import { type Entry, SECTIONS } from "./sections";

export const NAVIGATION_QUERY = ["navigation"];
const REFRESH_MS = 30_000;

function Unread({ count }: { count: number }): ReactNode {
  return (
    count > 0 && (
      <span className="ml-auto rounded-full bg-accent px-1.5 text-on-solid text-xs tabular-nums">
        {count > 99 ? "99+" : count}
        <span className="sr-only"> unread</span>
      </span>
    )
  );
}

/** Beside the page on a wide screen, and behind a button on a narrow one. `children` stand at its foot. */
export function Navigation({ first, children }: { first: NavigationView; children: ReactNode }): ReactNode {
  const { data: view } = useQuery({
    queryKey: NAVIGATION_QUERY,
    queryFn: () => requestJson<NavigationView>("/api/v1/pages/navigation"),
    initialData: first,
    refetchOnMount: false,
    refetchInterval: REFRESH_MS,
  });
  const pathname = usePathname();
  const [openOn, setOpenOn] = useState<string>();
  const isOpen = openOn === pathname;
  const id = useId();
  const sections = SECTIONS.filter(({ shownTo }) => !shownTo || view[shownTo]);
  const current = sections
    .flatMap(({ entries }) => entries)
    .findLast(({ href }) => `${pathname}/`.startsWith(`${href}/`));

  const link = (entry: Entry): ReactNode => (
    <Link
      key={entry.href}
      href={entry.href}
      prefetch={false}
      aria-current={entry === current ? "page" : undefined}
      onClick={() => setOpenOn(undefined)}
      className="flex min-h-9 items-center gap-2.5 rounded-lg px-3 py-1 leading-tight font-medium text-muted -outline-offset-2 hover:bg-sunken hover:text-ink aria-[current]:bg-accent-soft aria-[current]:text-accent"
    >
      <entry.icon /> {say(entry.label)} {entry.href === "/notices" && <Unread count={view.unreadNotices} />}
    </Link>
  );
  return (
    <>
      <Button
        className="lg:hidden"
        aria-expanded={isOpen}
        aria-controls={id}
        onClick={() => setOpenOn(isOpen ? undefined : pathname)}
      >
        <Menu /> Menu <Unread count={view.unreadNotices} />
      </Button>
      <div id={id} className={`flex min-h-0 w-full flex-col gap-3 lg:flex-1 ${isOpen ? "" : "max-lg:hidden"}`}>
        <nav aria-label="Main" className="flex-1 space-y-4 overflow-y-auto">
          {sections.map(({ title = "", entries }) => (
            <div key={title} className="space-y-0.5">
              {title && <p className="px-3 pb-1 font-medium text-muted text-xs">{title}</p>}
              {entries.map(link)}
            </div>
          ))}
        </nav>
        {children}
      </div>
    </>
  );
}
