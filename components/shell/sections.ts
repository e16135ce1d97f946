import {
  Bell,
  BookOpen,
  ChartColumn,
  FolderTree,
  KeyRound,
  Library,
  ListFilter,
  type LucideIcon,
  Scale,
  ScrollText,
  Settings,
  ShieldAlert,
  SquareTerminal,
  Stamp,
  Users,
} from "lucide-react";

export interface Entry {
  readonly href: string;
  readonly label: string;
  readonly icon: LucideIcon;
}

export const SECTIONS: readonly {
  readonly title?: string;
  readonly shownTo?: "reviewer" | "admin";
  readonly entries: readonly Entry[];
}[] = [
  {
    entries: [
      { href: "/tokens", label: "Tokens", icon: KeyRound },
      { href: "/notices", label: "Notices", icon: Bell },
      { href: "/permissions", label: "Permissions", icon: BookOpen },
      { href: "/console", label: "Console", icon: SquareTerminal },
      { href: "/places", label: "Groups and projects", icon: FolderTree },
      { href: "/revoke", label: "Report a leak", icon: ShieldAlert },
    ],
  },
  {
    title: "Review",
    shownTo: "reviewer",
    entries: [
      { href: "/admin", label: "Overview", icon: ChartColumn },
      { href: "/admin/tokens", label: "Inventory", icon: ListFilter },
      { href: "/admin/approvals", label: "Approvals", icon: Stamp },
      { href: "/admin/rules", label: "Rules", icon: Scale },
    ],
  },
  {
    title: "Instance",
    shownTo: "admin",
    entries: [
      { href: "/admin/users", label: "Users", icon: Users },
      { href: "/admin/audit", label: "Audit log", icon: ScrollText },
      { href: "/admin/catalog", label: "Catalog", icon: Library },
      { href: "/admin/settings", label: "Settings", icon: Settings },
    ],
  },
];
