import type { ReactNode } from "react";
import { Section } from "@/components/ui/section";
import { Instant } from "@/components/ui/time";
import { capitalized } from "@/components/words/phrases";
import type { HistoryView } from "@/lib/api/pages/token-history";

function howText({ via, tokenId, address }: HistoryView): string {
  const how = {
    browser: "In the browser",
    cli: "On the command line",
    api: tokenId === null ? "Over the API" : `With token ${tokenId}`,
  }[via];
  return address ? `${how}, from ${address}` : how;
}

export function History({ events }: { events: readonly HistoryView[] }): ReactNode {
  return (
    <Section title="History">
      <ol className="divide-y">
        {events.map((event) => (
          <li key={event.id} className="px-4 py-3">
            <p>
              <span className="font-medium">
                {capitalized(event.action.replace("token.", "").replaceAll("_", " "))}
              </span>
              {event.username && ` by @${event.username}`}
            </p>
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
