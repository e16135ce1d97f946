import Link from "next/link";
import type { ReactNode } from "react";
import { StateBadge } from "@/components/token-page/state-badge";
import { Expiry, Moment } from "@/components/ui/time";
import { say } from "@/components/words/say";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { Access } from "./access";
import { Remarks } from "./remarks";
import { KIND_TITLES } from "./words";

export const COLUMNS =
  "grid grid-cols-[1.5rem_minmax(0,1fr)] gap-x-3 gap-y-2 px-4 md:grid-cols-[1.5rem_minmax(0,3fr)_minmax(0,5fr)_minmax(0,2.6fr)_minmax(0,2.9fr)]";

/** On a narrow screen a row is a card, and each cell carries its own heading. */
function Cell({ heading, children }: { heading?: string; children: ReactNode }): ReactNode {
  return (
    <td className="flex min-w-0 gap-3 max-md:col-start-2">
      {heading && (
        <span aria-hidden className="w-18 shrink-0 text-muted md:hidden">
          {heading}
        </span>
      )}
      <div className="min-w-0">{children}</div>
    </td>
  );
}

interface Props {
  readonly token: InventoryToken;
  readonly desk: Desk;
  readonly asked?: string;
  readonly chosen: boolean;
  readonly onChoose: (chosen: boolean) => void;
  readonly onChanged: (what: string) => void;
}

export function Row({ token, desk, asked, chosen, onChoose, onChanged }: Props): ReactNode {
  const { owner, kind, role } = token;
  const who = [kind === "personal" ? `@${owner.username}` : token.resource_path, owner.admin ? "Admin" : role?.title];
  return (
    <tr className={`${COLUMNS} py-3 last:rounded-b-xl has-checked:bg-accent-soft`}>
      <td>
        {token.active && (
          <label className="flex size-6 items-start pt-0.5">
            <input
              type="checkbox"
              aria-label={`Select ${token.name}`}
              checked={chosen}
              onChange={(event) => onChoose(event.target.checked)}
            />
          </label>
        )}
      </td>
      <th scope="row" className="min-w-0 text-left font-normal">
        <p className="font-semibold">
          {token.name} {token.state !== "active" && <StateBadge state={token.state} />}
        </p>
        <p>{who.filter(Boolean).join(" · ")}</p>
        <p className="text-muted text-xs">
          {say(KIND_TITLES[kind])} #{token.id}
          {!desk.group && (
            <Link
              href={`/admin/audit?token_id=${token.id}`}
              prefetch={false}
              className="link ml-2 inline-block py-1"
              aria-label={`History of ${token.name}`}
            >
              History
            </Link>
          )}
        </p>
        {token.description && <p className="text-muted text-xs">{token.description}</p>}
      </th>
      <Cell>
        <Access token={token} desk={desk} asked={asked} />
        {token.allowed_ips.length > 0 && (
          <p className="line-clamp-2 text-muted text-xs">Only from {token.allowed_ips.join(", ")}</p>
        )}
        <Remarks token={token} desk={desk} onChanged={onChanged} />
      </Cell>
      <Cell heading="Last used">
        {token.last_used_at ? (
          <Moment at={token.last_used_at} now={desk.now} />
        ) : (
          <span className="text-muted">{token.whole ? "Never" : "No use seen here"}</span>
        )}
      </Cell>
      <Cell heading="Expires">
        <Expiry day={token.expires_at} now={desk.now} />
      </Cell>
    </tr>
  );
}
