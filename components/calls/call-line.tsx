import type { ReactNode } from "react";

/** A call as it was understood, and how many it stands for. */
export function CallLine({ text, count = 1 }: { text: string; count?: number }): ReactNode {
  return (
    <span className="min-w-0 text-xs">
      <code className="font-mono">{text}</code>
      {count > 1 && <span className="ml-1.5 whitespace-nowrap text-muted">× {count.toLocaleString("en")}</span>}
    </span>
  );
}
