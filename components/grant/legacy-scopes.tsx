import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { LegacyScopeView } from "@/lib/api/pages/token-view";

const BREADTHS = {
  everything: { tone: "danger", text: "Very broad" },
  broad: { tone: "warning", text: "Broad" },
  narrow: { tone: "neutral", text: "One purpose" },
} as const;

export function LegacyScopeName({ scope: { name, breadth } }: { scope: LegacyScopeView }): ReactNode {
  return (
    <span className="flex flex-wrap items-center gap-x-2">
      <span className="font-medium font-mono">{name}</span>
      <Badge tone={BREADTHS[breadth].tone}>{BREADTHS[breadth].text}</Badge>
    </span>
  );
}

export function LegacyScopeList({ scopes }: { scopes: readonly LegacyScopeView[] }): ReactNode {
  return (
    <ul className="space-y-3">
      {scopes.map((scope) => (
        <li key={scope.name}>
          <LegacyScopeName scope={scope} />
          <p className="text-muted">{scope.description}</p>
        </li>
      ))}
    </ul>
  );
}
