import type { ReactNode } from "react";
import { addressesText, rateText } from "@/components/grant/words";
import { Facts } from "@/components/ui/facts";
import { Section } from "@/components/ui/section";
import { Expiry, Moment } from "@/components/ui/time";
import type { TokenPageView } from "@/lib/api/pages/tokens";

export function TokenFacts({ view: { token, now, history } }: { view: TokenPageView }): ReactNode {
  const wasRotated = history.some(({ action }) => action === "token.rotated");
  return (
    <Section title="About this token">
      <Facts
        facts={{
          "Acts as": token.bot ? `The bot of ${token.bot.holder.fullPath} (${token.bot.roleTitle})` : "You",
          Secret: (
            <span>
              Ends in <code className="font-mono">{token.lastFour}</code>
            </span>
          ),
          [wasRotated ? "Rotated" : "Created"]: <Moment at={token.createdAt} now={now} />,
          Revoked: token.revokedAt && <Moment at={token.revokedAt} now={now} />,
          Expires: !token.revokedAt && <Expiry day={token.expiresOn} now={now} />,
          Addresses: addressesText(token.allowedIps),
          Rate: rateText(token.rateLimitPerMinute),
          "Last used": token.lastUsedAt ? <Moment at={token.lastUsedAt} now={now} /> : "Never",
          "Used from": token.lastUsedIps.join(", "),
        }}
      />
    </Section>
  );
}
