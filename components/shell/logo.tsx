import { ScanEye } from "lucide-react";
import type { ReactNode } from "react";

export function Logo(): ReactNode {
  return (
    <span className="flex items-center gap-2 whitespace-nowrap font-semibold text-base tracking-tight">
      <span className="rounded-lg bg-accent p-1.5 text-on-solid">
        <ScanEye />
      </span>
      Scopewright
    </span>
  );
}
