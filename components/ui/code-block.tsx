import type { ReactNode } from "react";

export function CodeBlock({ children }: { children: string }): ReactNode {
  return (
    <pre className="min-w-0 flex-1 whitespace-pre-wrap rounded-lg bg-sunken px-3 py-2.5 font-mono text-xs">
      <code>{children}</code>
    </pre>
  );
}
