import { Ban, Check, CircleDashed, Globe, Info, Server, User } from "lucide-react";
import type { ReactNode } from "react";
import { DestructiveBadge } from "@/components/catalog/destructive-badge";
import { PlaceName } from "@/components/grant/place-name";
import { accessTitle } from "@/components/grant/words";
import { Badge } from "@/components/ui/badge";
import { MachineName } from "@/components/ui/copy-button";
import { say } from "@/components/words/say";
import type { Remark, SuggestedScope, Suggestion } from "@/lib/api/calls/suggest";
import type { Reading } from "@/lib/calls/types";
import { CallLine } from "./call-line";
import { FoldedList } from "./folded-list";
import { type RemarkItem, Remarks } from "./remarks";

const ICONS = {
  selected_memberships: CircleDashed,
  personal_projects: User,
  all_memberships: Globe,
  user: User,
  instance: Server,
};

interface Props {
  readonly reading: Reading;
  readonly ofBot: boolean;
}

/** What a needs file says of a placeholder. */
export function aboutPlaceholder({ tool }: Reading, name: string): string | undefined {
  return tool?.places && Object.hasOwn(tool.places, name) ? tool.places[name] : undefined;
}

function Where({ scope: { access, place, toPick }, reading, ofBot }: Props & { scope: SuggestedScope }): ReactNode {
  if (place) return <PlaceName place={place} />;
  const Icon = ICONS[access];
  const about = toPick && aboutPlaceholder(reading, toPick.name);
  return (
    <>
      <span className="inline-flex min-w-0 items-center gap-1.5 font-medium">
        <Icon className="text-muted" /> {toPick ? `:${toPick.name}` : accessTitle(access, ofBot)}
      </span>
      {toPick && <Badge tone="accent">{say(`You pick the ${toPick.type} next`)}</Badge>}
      {about && <span className="basis-full text-muted text-xs">{about}</span>}
    </>
  );
}

function Scope({ scope, ...props }: Props & { scope: SuggestedScope }): ReactNode {
  const whyOf = (line: number): string | undefined => props.reading.calls.find((call) => call.line === line)?.why;
  return (
    <div className="rounded-lg border">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-0.5 rounded-t-lg border-b bg-canvas px-3 py-2">
        <Where scope={scope} {...props} />
      </div>
      <ul className="divide-y">
        {scope.permissions.map(({ name, title, destructive, neededBy }) => (
          <li key={name} className="px-3 py-2">
            <div className="flex flex-wrap items-center gap-x-2">
              <span className="font-medium">{title}</span>
              <MachineName name={name} />
              {destructive && <DestructiveBadge />}
            </div>
            <FoldedList items={neededBy} shown={2} className="mt-0.5 space-y-1 border-l-2 pl-2.5">
              {({ line, label, count, summary, purpose }) => (
                <>
                  <CallLine text={label} count={count} />
                  <p className="text-muted text-xs">
                    {whyOf(line) ?? say(summary)}
                    {purpose && `. Needed ${say(purpose)}.`}
                  </p>
                </>
              )}
            </FoldedList>
          </li>
        ))}
      </ul>
    </div>
  );
}

const itemOf = ({ call, text }: Remark): RemarkItem => ({ text: call.label, count: call.count, remark: text });

export function SuggestedScopes({ suggestion, ...props }: Props & { suggestion: Suggestion }): ReactNode {
  const { scopes, refused, notes, free } = suggestion;
  const waits = ({ reason }: (typeof refused)[number]): boolean => reason === "pending_approval";
  return (
    <>
      <Remarks
        title="Refused whatever the scopes"
        icon={Ban}
        tone="danger"
        items={refused.filter((each) => !waits(each)).map(itemOf)}
      />
      {scopes.length > 0 && (
        <section aria-label="Smallest scopes">
          <FoldedList items={scopes} shown={10} className="space-y-3">
            {(scope) => <Scope scope={scope} {...props} />}
          </FoldedList>
        </section>
      )}
      <Remarks
        title="Need no permission"
        icon={Check}
        tone="success"
        items={free.map(({ label, count, summary }) => ({ text: label, count, remark: say(summary) }))}
      />
      <Remarks
        title="Good to know"
        icon={Info}
        tone="neutral"
        items={[...refused.filter(waits), ...notes].map(itemOf)}
      />
    </>
  );
}
