import type { ReactNode } from "react";
import { listed } from "@/components/words/phrases";
import type { OperationView } from "@/lib/api/pages/operation-view";

interface Props<T> {
  readonly operations: readonly T[];
  readonly mark?: (operation: T) => ReactNode;
}

const prefixOf = ({ base, method }: OperationView): string => ({ "/api/v4": "", graphql: `${method} ` })[base] ?? base;

export function OperationList<T extends OperationView>({ operations, mark }: Props<T>): ReactNode {
  return (
    <ul className="space-y-1 text-xs">
      {operations.map((operation) => (
        <li key={operation.method + operation.base + operation.path} className="flex items-baseline gap-2">
          <span className="w-14 shrink-0 font-mono font-semibold text-muted">
            {operation.base === "graphql" ? "GraphQL" : operation.method}
          </span>
          <span className="flex min-w-0 flex-wrap items-baseline gap-x-2">
            <code className="font-mono">
              {prefixOf(operation)}
              {operation.path}
            </code>
            <span className="text-muted">
              {operation.summary}
              {operation.alsoNeeds.length > 0 && ` (also needs ${listed(operation.alsoNeeds)})`}
            </span>
            {mark?.(operation)}
          </span>
        </li>
      ))}
    </ul>
  );
}
