import type { ReactNode } from "react";
import { DestructiveBadge } from "@/components/catalog/destructive-badge";
import { Badge } from "@/components/ui/badge";
import { MachineName } from "@/components/ui/copy-button";
import { Section } from "@/components/ui/section";
import { CallList } from "@/components/usage/call-list";
import { counted, listed } from "@/components/words/phrases";
import type { PermissionFate, ProposalView } from "@/lib/api/usage/shrink-view";

const FATES = {
  same: ["neutral", "Stays"],
  narrowed: ["accent", "Fewer places"],
  removed: ["warning", "Removed"],
  added: ["accent", "Replaces an old one"],
} as const;

interface Props {
  readonly proposal: ProposalView;
  readonly legacy: boolean;
  readonly keep: readonly string[];
  /** Absent when the visitor cannot change the token. */
  readonly onKeep?: (names: readonly string[]) => void;
  readonly now: string;
}

function Row({ permission, legacy, keep, onKeep, now }: Props & { permission: PermissionFate }): ReactNode {
  const { name, title, destructive, fate, used } = permission;
  const kept = keep.includes(name);
  const [tone, text] = FATES[fate];
  return (
    <li className="grid gap-x-6 gap-y-1.5 px-4 py-3 md:grid-cols-[minmax(0,2fr)_minmax(0,3fr)_13.5rem]">
      <p className="flex flex-wrap content-start items-center gap-x-2">
        <span className="font-medium">{title}</span>
        <MachineName name={name} />
        {destructive && <DestructiveBadge />}
      </p>
      <div className="md:pt-1">
        {used.shown.length > 0 ? (
          <CallList calls={used} now={now} />
        ) : (
          <p className="text-muted text-xs">
            {fate === "removed" || kept ? "Not used" : "Lets GraphQL queries through to a place"}
          </p>
        )}
      </div>
      <div className="flex items-center gap-3 self-start md:flex-row-reverse md:pt-0.5">
        <Badge tone={tone}>{text}</Badge>
        {onKeep && !legacy && (kept || fate === "removed" || fate === "narrowed") && (
          <label className="flex min-h-6 shrink-0 items-center gap-1.5 text-xs">
            <input
              type="checkbox"
              aria-label={`Keep as it is: ${title}`}
              checked={kept}
              onChange={() => onKeep(kept ? keep.filter((each) => each !== name) : [...keep, name])}
            />
            Keep as it is
          </label>
        )}
      </div>
    </li>
  );
}

/** What it holds beside what it used. A legacy token holds nearly everything, so what it did not use is folded away. */
export function Permissions(props: Props): ReactNode {
  const { proposal, legacy } = props;
  const folded = legacy ? proposal.permissions.filter(({ fate }) => fate === "removed") : [];
  const rows = proposal.permissions
    .filter((each) => !folded.includes(each))
    .toSorted((a, b) => Number(a.used.count === 0) - Number(b.used.count === 0));
  return (
    <Section title="Each permission, and the calls that needed it">
      <ul className="divide-y">
        {rows.map((permission) => (
          <Row key={permission.name} {...props} permission={permission} />
        ))}
      </ul>
      {folded.length > 0 && (
        <details className="border-t px-4 py-3">
          <summary className="min-h-6 cursor-pointer font-medium">
            {counted(folded.length, "permission")} that it holds and did not use
          </summary>
          <p className="mt-2 text-muted">{listed(folded.map(({ title }) => title))}.</p>
        </details>
      )}
    </Section>
  );
}
