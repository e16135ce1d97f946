import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { Pager } from "@/components/ui/pager";
import { RequestFailure } from "@/components/ui/request-failure";
import { Section } from "@/components/ui/section";
import { counted, listedBriefly } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import { dayText, relativeText } from "@/components/words/time";
import type { AffectedJson } from "@/lib/api/rules/rule-routes";
import type { TitleOf } from "./words";

const PER_PAGE = 10;

interface Affected {
  readonly tokens: readonly AffectedJson[];
  readonly total: number;
}

/** `url` is the preview of one set of changes; null while there is nothing to ask. */
export function useAffected(url: string | null, page = 1) {
  return useQuery({
    queryKey: ["affected", url, page],
    enabled: url !== null,
    queryFn: async ({ signal }): Promise<Affected> => {
      const response = await request(`${url}&per_page=${PER_PAGE}&page=${page}`, { signal });
      return { tokens: await response.json(), total: Number(response.headers.get("x-total")) };
    },
  });
}

export const affectedText = (total: number): string =>
  total === 0
    ? "No live token would stop working."
    : `${counted(total, "live token")} would stop working, wholly or in part.`;

function effectText(
  token: AffectedJson,
  { rule, from, permissions }: AffectedJson["effects"][number],
  titleOf: TitleOf,
): string {
  if (permissions.length > 0) return `Loses ${listedBriefly(permissions.map(titleOf), 3)}`;
  if (rule === "max_lifetime_days") return `Stops: it lives ${counted(token.lifetime_days, "day")}`;
  if (rule === "forbid_legacy") return `Stops${from ? ` on ${dayText(from)}` : ""}: it is a legacy token`;
  return "Stops until it is approved";
}

export function Preview({ url, titleOf, now }: { url: string; titleOf: TitleOf; now: string }): ReactNode {
  const [page, setPage] = useState(1);
  const { data, error, refetch } = useAffected(url, page);
  return (
    <Section
      title="What would stop"
      lead="Nothing is revoked. A token works again once it complies, or the rule is lifted."
    >
      <div className="p-4">
        {error ? (
          <RequestFailure title="The preview did not load" error={error} retry={refetch} />
        ) : (
          <p role="status" className={data ? "font-medium" : "text-muted"}>
            {data ? affectedText(data.total) : "Checking the live tokens…"}
          </p>
        )}
      </div>
      {data && data.total > 0 && (
        <>
          <ul className="divide-y border-t">
            {data.tokens.map((token) => (
              <li key={token.id} className="grid gap-x-4 gap-y-1 px-4 py-3 sm:grid-cols-2">
                <div className="min-w-0">
                  <p className="font-medium">{token.name}</p>
                  <p className="text-muted text-xs">
                    {token.owner.bot ? say("A group or project token") : `@${token.owner.username}`} ·{" "}
                    {token.last_used_at
                      ? `used ${relativeText(new Date(token.last_used_at), new Date(now))}`
                      : "no use recorded here"}
                  </p>
                </div>
                <div>
                  {token.effects.map((effect) => (
                    <p key={effect.rule}>{effectText(token, effect, titleOf)}</p>
                  ))}
                </div>
              </li>
            ))}
          </ul>
          <Pager page={page} perPage={PER_PAGE} total={data.total} onPage={setPage} />
        </>
      )}
    </Section>
  );
}
