import type { ReactNode } from "react";
import { GrantPart } from "@/components/grant/grant-part";
import { LegacyScopeList } from "@/components/grant/legacy-scopes";
import { legacyReach } from "@/components/grant/words";
import { Section } from "@/components/ui/section";
import type { TokenView } from "@/lib/api/pages/token-view";

export function GrantCard({ title, token }: { title: string; token: TokenView }): ReactNode {
  return (
    <Section title={title}>
      {/* Two of these stand side by side, so each part has its places above its permissions. */}
      <div className="divide-y lg:*:grid-cols-1!">
        {token.parts.map((part) => (
          <GrantPart
            key={`${part.access} ${part.places[0]?.id} ${part.permissions.map(({ name }) => name)}`}
            part={part}
          />
        ))}
        {token.legacyScopes && (
          <div className="space-y-3 p-4">
            <p className="font-medium">{legacyReach(token.bot?.holder)}</p>
            <LegacyScopeList scopes={token.legacyScopes} />
          </div>
        )}
      </div>
    </Section>
  );
}
