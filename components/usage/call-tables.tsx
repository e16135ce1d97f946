import { Tabs } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { TAB } from "@/components/ui/tab-class";
import { Instant } from "@/components/ui/time";
import type { RecentCallView, UsageView } from "@/lib/api/usage/usage-route";
import { Operation } from "./operation";
import { OUTCOME_TITLES, whereText } from "./words";

const AT_FIRST = 5;

function Unfolding<T>({ items, children }: { items: readonly T[]; children: (item: T) => ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <ul className="divide-y">{(open ? items : items.slice(0, AT_FIRST)).map(children)}</ul>
      {items.length > AT_FIRST && (
        <div className="border-t px-2 py-1.5">
          <Button variant="quiet" size="small" aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? "Show fewer" : `Show all ${items.length}`}
          </Button>
        </div>
      )}
    </>
  );
}

function Recent({ call }: { call: RecentCallView }): ReactNode {
  const { at, operation, permissions, where, outcome, address, oldSecret } = call;
  const facts = [where && whereText(where), permissions.join(", "), address, oldSecret && "an earlier secret"];
  return (
    <li className="px-4 py-2">
      <div className="flex flex-wrap items-center justify-between gap-x-3">
        <Operation name={operation} />
        <Badge tone={outcome === "allowed" ? "neutral" : "warning"}>{OUTCOME_TITLES[outcome]}</Badge>
      </div>
      <p className="text-muted text-xs">
        <Instant at={at} /> {facts.map((fact) => fact && ` · ${fact}`)}
      </p>
    </li>
  );
}

export function CallTables({ usage: { recent, operations } }: { usage: UsageView }): ReactNode {
  return (
    <Tabs.Root defaultValue="recent">
      <Tabs.List aria-label="Calls" className="flex gap-x-1 border-b px-2">
        <Tabs.Trigger value="recent" className={TAB}>
          Latest calls
        </Tabs.Trigger>
        <Tabs.Trigger value="operations" className={TAB}>
          By operation
        </Tabs.Trigger>
      </Tabs.List>
      <Tabs.Content value="recent">
        <Unfolding items={recent}>{(call) => <Recent key={call.id} call={call} />}</Unfolding>
      </Tabs.Content>
      <Tabs.Content value="operations">
        <Unfolding items={operations}>
          {({ operation, allowed, denied }) => (
            <li key={operation} className="flex items-baseline justify-between gap-3 px-4 py-2">
              <Operation name={operation} />
              <span className="shrink-0 text-xs tabular-nums">
                {allowed.toLocaleString("en")} allowed
                {denied > 0 && <span className="text-warning"> · {denied.toLocaleString("en")} denied</span>}
              </span>
            </li>
          )}
        </Unfolding>
      </Tabs.Content>
    </Tabs.Root>
  );
}
