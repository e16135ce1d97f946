import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import { say } from "@/components/words/say";
import type { ProposalView } from "@/lib/api/usage/shrink-view";

const number = (count: number): string => count.toLocaleString("en");

function Figure({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex items-baseline justify-between gap-x-3 px-4 py-3 sm:block">
      <dt className="text-muted text-xs">{label}</dt>
      <dd className="flex shrink-0 items-baseline gap-2 font-semibold text-2xl tabular-nums tracking-tight">
        {children}
      </dd>
    </div>
  );
}

function Change({ before, after }: { before: number; after: number }): ReactNode {
  if (before === after) return number(after);
  return (
    <>
      <span className="font-normal text-muted">{number(before)}</span>
      <ArrowRight className="self-center text-muted" />
      <span className="sr-only">becomes</span>
      <span className="text-accent">{number(after)}</span>
    </>
  );
}

export function Figures({ proposal: { permissions, reach, calls, failures } }: { proposal: ProposalView }): ReactNode {
  const others = (fate: string): number => permissions.filter((each) => each.fate !== fate).length;
  const failing = failures.reduce((sum, failure) => sum + failure.calls.count, 0);
  return (
    <dl className="card grid max-sm:divide-y sm:grid-cols-3 sm:divide-x">
      <Figure label="Permissions">
        <Change before={others("added")} after={others("removed")} />
      </Figure>
      <Figure label={say("Groups and projects covered")}>
        <Change {...reach} />
      </Figure>
      <Figure label="Calls replayed">
        {number(calls)}{" "}
        <span className={`font-medium text-sm tracking-normal ${failing > 0 ? "text-danger" : "text-success"}`}>
          {failing > 0 ? `${number(Math.min(failing, calls || failing))} would fail` : "none would fail"}
        </span>
      </Figure>
    </dl>
  );
}
