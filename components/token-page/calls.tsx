import type { ReactNode } from "react";
import { OperationList } from "@/components/catalog/operation-list";
import { legacyReach, whereInSentence } from "@/components/grant/words";
import { Badge } from "@/components/ui/badge";
import { Section } from "@/components/ui/section";
import type { TokenPageView } from "@/lib/api/pages/tokens";

export function Calls({ view: { token, calls, restrictions } }: { view: TokenPageView }): ReactNode {
  const restricted = restrictions.some(({ rule, permissions }) => rule !== "approved" || permissions.length > 0);
  const lists = token.legacyScopes
    ? [legacyReach(token.bot?.holder)]
    : token.parts.map((part) => `On ${whereInSentence(part)}`);
  return (
    <Section
      title={token.state === "active" ? "What it can call" : "What it could call"}
      lead={`Checked as a real call would be, with ${token.bot ? "the bot's role as it is" : "your roles as they are"} now. ${restricted ? "Where a notice above applies, it can call less. " : ""}Paths start at /api/v4 unless shown otherwise.`}
    >
      <div className="divide-y">
        {lists.map((where, i) => (
          <div key={i} className="space-y-2 p-4">
            <h3 className="font-medium">{where}</h3>
            {calls[i]?.length ? (
              <OperationList
                operations={calls[i]}
                mark={(call) =>
                  (call.blockedByRole || call.withheld) && (
                    <Badge tone="warning">{call.withheld ? "Withheld" : "Role too low"}</Badge>
                  )
                }
              />
            ) : (
              <p className="text-muted">
                {restricted && token.legacyScopes
                  ? "Nothing, for now."
                  : "These permissions unlock no operation that this server serves or decides."}
              </p>
            )}
          </div>
        ))}
      </div>
    </Section>
  );
}
