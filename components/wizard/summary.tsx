import { Check, Flame, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { abilities, whereInSentence } from "@/components/grant/words";
import { capitalized, counted } from "@/components/words/phrases";
import { dayText } from "@/components/words/time";
import { type Draft, expiryDay, type Setting } from "./draft";
import { grantOf } from "./draft-grant";
import { isDay } from "./steps";

const LINES_SHOWN = 8;

/** What the token can do so far, in plain words. */
export function Summary({ draft, setting }: { draft: Draft; setting: Setting }): ReactNode {
  const grant = grantOf(draft, setting);
  const day = expiryDay(draft, setting.facts);
  const destructive = new Set(
    grant.flatMap(({ permissions }) =>
      permissions.filter((permission) => permission.destructive).map(({ name }) => name),
    ),
  );
  return (
    <aside aria-label="Summary" className="card space-y-3 p-4 lg:sticky lg:top-8">
      <h2 className="font-semibold">{draft.name.trim() ? `“${draft.name.trim()}” can` : "This token can"}</h2>
      {grant.length === 0 && <p className="text-muted">Do nothing yet. What you grant appears here.</p>}
      {grant.map((part) => {
        const lines = abilities(part.permissions);
        return (
          <div key={`${part.source.key} ${part.places[0]?.id}`} className="space-y-1">
            <p className="text-muted text-xs">On {whereInSentence(part)}</p>
            <ul className="space-y-1">
              {lines.slice(0, LINES_SHOWN).map((line) => (
                <li key={line} className="flex gap-2">
                  <Check className="mt-0.5 text-success" /> {capitalized(line)}
                </li>
              ))}
              {lines.length > LINES_SHOWN && (
                <li className="pl-6 text-muted">and act on {lines.length - LINES_SHOWN} more</li>
              )}
              {lines.length === 0 && <li className="text-muted">Nothing yet</li>}
            </ul>
          </div>
        );
      })}
      <div className="space-y-1.5 border-t pt-3 text-muted text-xs">
        {destructive.size > 0 && (
          <p className="flex gap-2 text-danger">
            <Flame /> It holds {counted(destructive.size, "destructive permission")}.
          </p>
        )}
        <p className="flex gap-2">
          <ShieldCheck /> Anything else is refused, unless it is public.
          {isDay(day) && ` It stops working on ${dayText(day)}, at 00:00 UTC.`}
        </p>
      </div>
    </aside>
  );
}
