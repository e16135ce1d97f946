import { Check, Flame, Gauge, Network, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { roleTitle } from "@/components/grant/roles";
import { abilities, legacyReach, rateText, whereInSentence } from "@/components/grant/words";
import { capitalized, counted, listedBriefly } from "@/components/words/phrases";
import { dayText } from "@/components/words/time";
import { type Draft, expiryDay, type Setting } from "./draft";
import { grantOf, legacyGrantOf } from "./draft-grant";
import { limitsOf } from "./limits";
import { isDay } from "./steps";

const LINES_SHOWN = 8;

/** What the token can do so far, in plain words. */
export function Summary({ draft, setting }: { draft: Draft; setting: Setting }): ReactNode {
  const grant = grantOf(draft, setting);
  const legacy = legacyGrantOf(draft, setting);
  const { allowedIps, rateLimitPerMinute } = limitsOf(draft);
  const day = expiryDay(draft, setting.facts);
  const destructive = new Set(
    grant.flatMap(({ permissions }) =>
      permissions.filter((permission) => permission.destructive).map(({ name }) => name),
    ),
  );
  return (
    <aside aria-label="Summary" className="card space-y-3 p-4 lg:sticky lg:top-8">
      <h2 className="font-semibold">{draft.name.trim() ? `“${draft.name.trim()}” can` : "This token can"}</h2>
      {draft.bot?.holder && (
        <p className="text-muted text-xs">
          As the bot of {draft.bot.holder.fullPath}, with the {roleTitle(setting.catalog.roles, draft.bot.accessLevel)}{" "}
          role
        </p>
      )}
      {legacy.length > 0 && (
        <div className="space-y-1">
          <p className="text-warning text-xs">{legacyReach(draft.bot?.holder)}</p>
          <ul className="space-y-1">
            {legacy.map(({ name, description }) => (
              <li key={name} className="flex gap-2">
                <Check className="mt-0.5 text-success" /> {description}
              </li>
            ))}
          </ul>
        </div>
      )}
      {grant.length + legacy.length === 0 && <p className="text-muted">Do nothing yet. What you grant appears here.</p>}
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
        {allowedIps.length > 0 && (
          <p className="flex gap-2">
            <Network /> Only from {listedBriefly(allowedIps, 3)}.
          </p>
        )}
        {rateLimitPerMinute !== null && (
          <p className="flex gap-2">
            <Gauge /> At most {rateText(rateLimitPerMinute)}.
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
