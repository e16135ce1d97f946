import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { counted, listed } from "@/components/words/phrases";
import type { OperationView } from "@/lib/api/pages/operation-view";

interface Props<T> {
  readonly operations: readonly T[];
  readonly mark?: (operation: T) => ReactNode;
}

/** An outside API with more than this starts folded. */
const MOST_UNFOLDED = 12;

const prefixOf = ({ base = "", method }: OperationView): string =>
  ({ "/api/v4": "", graphql: `${method} ` })[base] ?? base;

function Rows<T extends OperationView>({ operations, mark }: Props<T>): ReactNode {
  return (
    <ul className="space-y-1">
      {operations.map((operation) => (
        <li key={operation.method + operation.base + operation.path} className="flex items-baseline gap-2">
          <span className="min-w-15 shrink-0 font-mono font-semibold text-muted">
            {operation.base === "graphql" ? "GraphQL" : operation.method}
          </span>
          <span className="flex min-w-0 flex-wrap items-baseline gap-x-2">
            <code className="font-mono">
              {prefixOf(operation)}
              {operation.path}
            </code>
            <span className="text-muted">
              {operation.summary}
              {operation.alsoNeeds && ` (also needs ${listed(operation.alsoNeeds)})`}
            </span>
            {mark?.(operation)}
          </span>
        </li>
      ))}
    </ul>
  );
}

/** What this server serves, then each outside API's operations under its title. */
export function OperationList<T extends OperationView>({ operations, mark }: Props<T>): ReactNode {
  const served = operations.filter(({ outside }) => !outside);
  return (
    <div className="space-y-2 text-xs">
      {served.length > 0 && <Rows operations={served} mark={mark} />}
      {[...new Set(operations.flatMap(({ outside }) => outside ?? []))].map((title) => {
        const own = operations.filter(({ outside }) => outside === title);
        return (
          <details key={title} open={own.length <= MOST_UNFOLDED}>
            <summary className="min-h-6 cursor-pointer space-x-2 pb-1 leading-6">
              <span className="font-medium">{title}</span>
              <span className="text-muted">{counted(own.length, "operation")}</span>
              <Badge>Outside API</Badge>
            </summary>
            <Rows operations={own} mark={mark} />
          </details>
        );
      })}
    </div>
  );
}
