"use client";

import { BookOpen, KeyRound, Settings, ShieldAlert, SquareTerminal } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";

const SECTIONS = [
  { href: "/tokens", label: "Tokens", icon: KeyRound },
  { href: "/permissions", label: "Permissions", icon: BookOpen },
  { href: "/console", label: "Console", icon: SquareTerminal },
  { href: "/admin/settings", label: "Settings", icon: Settings, forAdmins: true },
  { href: "/revoke", label: "Report a leak", icon: ShieldAlert },
];

export function Navigation({ admin }: { admin: boolean }): ReactNode {
  const pathname = usePathname();
  return (
    <nav
      aria-label="Main"
      className="order-last -m-1 flex w-full gap-1 overflow-x-auto p-1 lg:order-none lg:flex-1 lg:flex-col lg:w-auto"
    >
      {SECTIONS.filter(({ forAdmins }) => admin || !forAdmins).map(({ href, label, icon: Icon }) => (
        <Link
          key={href}
          href={href}
          aria-current={pathname.startsWith(href) ? "page" : undefined}
          className="flex h-9 items-center gap-2.5 whitespace-nowrap rounded-lg px-3 font-medium text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-accent-soft aria-[current]:text-accent"
        >
          <Icon /> {label}
        </Link>
      ))}
    </nav>
  );
}
