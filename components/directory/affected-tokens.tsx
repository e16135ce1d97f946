import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { counted } from "@/components/words/phrases";
import type { AffectedToken, EffectsJson } from "@/lib/api/directory/effects-json";

const MOST_TITLES = 4;

function Permissions({ verb, tone, of }: { verb: string; tone: string; of: readonly { title: string }[] }): ReactNode {
  const titles = [...new Set(of.map(({ title }) => title))].sort();
  if (titles.length === 0) return null;
  const lead = <span className={`font-medium ${tone}`}>{verb}</span>;
  if (titles.length <= MOST_TITLES)
    return (
      <p className="text-xs">
        {lead} {titles.join(", ")}
      </p>
    );
  return (
    <details className="text-xs">
      <summary className="cursor-pointer py-1">
        {lead} {counted(titles.length, "permission")}
      </summary>
      {titles.join(", ")}
    </details>
  );
}

export const affectedName = ({ name, retiring }: AffectedToken): string => (retiring ? `${name} (old secret)` : name);

export function AffectedTokens({
  effects: { tokens, total, others_gain, others_lose },
}: {
  effects: EffectsJson;
}): ReactNode {
  if (total === 0 && !others_gain && !others_lose) return <Notice>No token gains or loses anything.</Notice>;
  return (
    <>
      {total > 0 && (
        <>
          <p className="font-medium">
            This affects {counted(total, "token")}
            {total > tokens.length && `, of which these are the first ${tokens.length}`}
          </p>
          <ul aria-label="Affected tokens" className="divide-y rounded-lg border">
            {tokens.map(({ owner, gains, loses, ...token }) => (
              <li key={token.id} className="space-y-0.5 px-3 py-2">
                <p>
                  <span className="font-medium">{affectedName(token)}</span>{" "}
                  <span className="text-muted text-xs">@{owner}</span>
                </p>
                <Permissions verb="Gains" tone="text-warning" of={gains} />
                <Permissions verb="Loses" tone="text-danger" of={loses} />
              </li>
            ))}
          </ul>
        </>
      )}
      {others_gain && <Notice tone="warning">Tokens that are not yours to review will gain access here.</Notice>}
      {others_lose && <Notice tone="warning">Tokens that are not yours to review will lose access here.</Notice>}
    </>
  );
}
