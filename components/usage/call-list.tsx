import type { ReactNode } from "react";
import { counted } from "@/components/words/phrases";
import { relativeText } from "@/components/words/time";
import type { LoggedCall, LoggedCalls } from "@/lib/api/usage/call-view";
import { Operation } from "./operation";
import { whereText } from "./words";

const KINDS: Record<LoggedCall["kind"], string> = {
  call: "",
  entry: "to get there",
  check: "shaped the reply",
  list: "chose the rows of a list",
};

export function CallList({ calls: { shown, more }, now }: { calls: LoggedCalls; now: string }): ReactNode {
  return (
    <ul className="space-y-1 text-xs">
      {shown.map(({ operation, kind, where, count, lastAt }) => (
        <li key={`${operation} ${where?.type} ${where?.path} ${lastAt}`} className="flex flex-wrap gap-x-2">
          <Operation name={operation} />
          <span className="text-muted">
            {[
              where && `on ${whereText(where)}`,
              KINDS[kind],
              count === 1 ? "once" : counted(count, "time"),
              relativeText(new Date(lastAt), new Date(now)),
            ]
              .filter(Boolean)
              .join(" · ")}
          </span>
        </li>
      ))}
      {more > 0 && <li className="text-muted">and {more.toLocaleString("en")} more</li>}
    </ul>
  );
}
