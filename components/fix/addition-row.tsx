import { type ReactNode, useId } from "react";
import { DestructiveBadge } from "@/components/catalog/destructive-badge";
import { LegacyScopeName } from "@/components/grant/legacy-scopes";
import { whereInSentence } from "@/components/grant/words";
import { Badge } from "@/components/ui/badge";
import { MachineName } from "@/components/ui/copy-button";
import { CallList } from "@/components/usage/call-list";
import { listed } from "@/components/words/phrases";
import type { AdditionView, FixView } from "@/lib/api/usage/fix-view";
import { Origin } from "./origin";
import { reviewersText } from "./words";

export const keyOf = ({ name, access, place }: AdditionView): string => `${name} ${access} ${place?.id}`;

const whereOf = ({ access, place }: AdditionView, ofBot: boolean): string =>
  access ? ` on ${whereInSentence({ access, places: place ? [place] : [], ofBot })}` : "";

/** `Job: Run on acme/api` */
export const additionText = (addition: AdditionView, ofBot: boolean): string =>
  addition.title + whereOf(addition, ofBot);

interface Props {
  readonly addition: AdditionView;
  readonly view: FixView;
  readonly ticked: boolean;
  readonly onTick: (ticked: boolean) => void;
}

export function AdditionRow({ addition, view: { token, unchangeable, now }, ticked, onTick }: Props): ReactNode {
  const id = useId();
  const { name, title, description, destructive, legacy, outside, approvalIn, calls } = addition;
  return (
    <li className="flex items-start gap-3 p-4">
      {!unchangeable && (
        <input
          id={id}
          type="checkbox"
          className="mt-1"
          checked={ticked}
          onChange={(event) => onTick(event.target.checked)}
        />
      )}
      <div className="min-w-0 flex-1 space-y-2">
        <div>
          <div className="flex flex-wrap items-center gap-x-2">
            <label htmlFor={id} className="cursor-pointer py-0.5">
              {legacy ? <LegacyScopeName scope={legacy} /> : <span className="font-semibold">{title}</span>}
              {whereOf(addition, token.ofBot)}
            </label>
            {!legacy && <MachineName name={name} />}
            {destructive && <DestructiveBadge />}
            {outside && <Badge tone="accent">New place</Badge>}
          </div>
          <p className="text-muted">{description}</p>
        </div>
        <div className="space-y-1.5 rounded-lg bg-sunken p-3">
          <CallList calls={calls} now={now} />
          <Origin calls={calls} />
        </div>
        {approvalIn.length > 0 && (
          <p className="text-warning text-xs">It works once {listed(approvalIn.map(reviewersText))} has approved it.</p>
        )}
      </div>
    </li>
  );
}
