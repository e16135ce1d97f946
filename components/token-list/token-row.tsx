import Link from "next/link";
import type { ReactNode } from "react";
import { RestrictionBadges } from "@/components/approvals/restrictions";
import { reachOf } from "@/components/grant/words";
import { RevokeButton } from "@/components/token-page/revoke-button";
import { isAlive, StateBadge } from "@/components/token-page/state-badge";
import { Expiry, Moment } from "@/components/ui/time";
import type { TokenView } from "@/lib/api/pages/token-view";
import type { RestrictionJson } from "@/lib/api/rules/restrictions";

export const COLUMNS =
  "grid gap-x-4 gap-y-2 px-4 md:grid-cols-[minmax(0,4fr)_minmax(0,4fr)_minmax(0,3.6fr)_minmax(0,4fr)_4rem]";

/** On a narrow screen a row is a card, and each cell carries its own heading. */
function Cell({ heading, children }: { heading: string; children: ReactNode }): ReactNode {
  return (
    <td className="flex min-w-0 gap-3">
      <span aria-hidden className="w-18 shrink-0 text-muted md:hidden">
        {heading}
      </span>
      <div className="min-w-0">{children}</div>
    </td>
  );
}

export function TokenRow({
  token,
  restrictions,
  now,
  onChanged,
}: {
  token: TokenView;
  restrictions: readonly RestrictionJson[];
  now: string;
  onChanged: () => void;
}): ReactNode {
  const { where, what } = reachOf(token);
  return (
    <tr className={`${COLUMNS} relative py-3`}>
      <th scope="row" className="min-w-0 text-left font-normal max-md:pr-20">
        <Link
          href={`/tokens/${token.id}`}
          prefetch={false}
          className="line-clamp-2 min-h-6 w-fit rounded-sm font-semibold text-accent hover:underline"
        >
          {token.name}
        </Link>
        <span className="flex flex-wrap items-center gap-1.5 text-muted text-xs">
          <span className="font-mono">…{token.lastFour}</span>
          {token.bot && (
            <span>
              {token.bot.holder.fullPath} · {token.bot.roleTitle}
            </span>
          )}
          {token.state !== "active" && <StateBadge state={token.state} />}
          <RestrictionBadges restrictions={restrictions} />
        </span>
      </th>
      <Cell heading="Reach">
        <span className="block">{where}</span>
        <span className={`block text-xs ${token.legacyScopes ? "text-warning" : "text-muted"}`}>{what}</span>
      </Cell>
      <Cell heading="Last used">
        {token.lastUsedAt ? <Moment at={token.lastUsedAt} now={now} /> : <span className="text-muted">Never</span>}
      </Cell>
      <Cell heading="Expires">
        {token.revokedAt ? (
          <Moment verb="Revoked" at={token.revokedAt} now={now} />
        ) : (
          <Expiry day={token.expiresOn} now={now} />
        )}
      </Cell>
      <td className="text-right max-md:absolute max-md:top-3 max-md:right-4">
        {isAlive(token) && <RevokeButton token={token} now={now} size="small" onRevoked={onChanged} />}
      </td>
    </tr>
  );
}
