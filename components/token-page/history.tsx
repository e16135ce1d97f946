import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { Section } from "@/components/ui/section";
import { Instant } from "@/components/ui/time";
import { capitalized, listed, listedBriefly } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { HistoryView } from "@/lib/api/pages/token-history";

function howText({ via, tokenId, address }: HistoryView): string {
  const how = {
    browser: "In the browser",
    cli: "On the command line",
    catalog: "By a change to the catalog",
    api: tokenId === null ? "Over the API" : `With token ${tokenId}`,
  }[via];
  return address ? `${how}, from ${address}` : how;
}

const FIELDS: Record<string, string> = {
  legacyScopes: "grant",
  scopes: "grant",
  allowedIps: "addresses",
  rateLimitPerMinute: "rate limit",
};
const CAUSES: Record<string, string> = {
  leaked: "Its secret was reported as leaked.",
  reuse: "A rotated-out secret tried to rotate again, so two parties may have held it.",
  fix: "Added what denied calls needed.",
  shrink: "Shrank its grant to what it used.",
  undo: "Undid the shrink.",
};

const TITLES: Record<string, string> = {
  "token.approval_requested": "Approval requested",
  "token.shrink_proposed": "Shrinking proposed",
  "token.approved": "Approved",
  "token.denied": "Approval denied",
  "token.excluded": "Shut out of a group",
  "token.widened_by_catalog": "Widened by the catalog",
  "token.readmitted": "Let back into a group",
};

function detailOf({ action, fields, cause, words, overlapEndsAt, catalogChange }: HistoryView): ReactNode {
  if (catalogChange) {
    const { names, result } = catalogChange;
    return action === "token.widened_by_catalog"
      ? `Through ${listed(names)}, it gained ${listedBriefly(result, 8)}.`
      : `${listed(names)} became ${listed(result)}. It can do exactly what it could before.`;
  }
  if (words) return <q>{words}</q>;
  if (cause) return CAUSES[cause];
  if (action === "token.edited")
    return `Changed its ${listed([...new Set(fields.map((field) => FIELDS[field] ?? field))])}.`;
  return (
    overlapEndsAt && (
      <>
        With an overlap until <Instant at={overlapEndsAt} />.
      </>
    )
  );
}

/** Why someone revoked the token, when they said. */
export function RevocationReason({ events }: { events: readonly HistoryView[] }): ReactNode {
  const event = events.find(({ action }) => action === "token.revoked");
  if (!event?.words) return null;
  return (
    <Notice tone="warning" title={event.username ? `Why @${event.username} revoked it` : "Why it was revoked"}>
      {event.words}
    </Notice>
  );
}

export function History({ events }: { events: readonly HistoryView[] }): ReactNode {
  return (
    <Section title="History">
      <ol className="divide-y">
        {events.map((event) => (
          <li key={event.id} className="px-4 py-3">
            <p>
              <span className="font-medium">
                {say(TITLES[event.action] ?? capitalized(event.action.replace("token.", "").replaceAll("_", " ")))}
              </span>
              {event.username && event.cause !== "reuse" && ` by @${event.username}`}
            </p>
            <p className="text-xs empty:hidden">{detailOf(event)}</p>
            <p className="text-muted text-xs">
              <Instant at={event.at} />
            </p>
            <p className="text-muted text-xs">{howText(event)}</p>
          </li>
        ))}
      </ol>
    </Section>
  );
}
