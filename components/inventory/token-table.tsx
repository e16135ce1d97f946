import { type ReactNode, useRef, useState } from "react";
import { canShrink, SendProposal } from "@/components/usage/inventory";
import { counted } from "@/components/words/phrases";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { MarkReviewed, Revoke, ShutOut } from "./actions";
import { COLUMNS, Row } from "./row";

interface Props {
  readonly label: string;
  readonly tokens: readonly InventoryToken[];
  readonly desk: Desk;
  readonly asked?: string;
  /** Says what the rows are. */
  readonly summary: string;
  readonly empty: ReactNode;
  readonly onChanged: () => void;
}

/** Actions reach only rows that are on the screen. */
export function TokenTable({ label, tokens, desk, asked, summary, empty, onChanged }: Props): ReactNode {
  const [ids, setIds] = useState<readonly number[]>([]);
  const [done, setDone] = useState("");
  const status = useRef<HTMLParagraphElement>(null);
  const live = tokens.filter(({ active }) => active);
  const chosen = live.filter(({ id }) => ids.includes(id));
  const [revocable, others] = [chosen.filter(({ whole }) => whole), chosen.filter(({ whole }) => !whole)];
  const choose = (next: readonly number[]): void => {
    setIds(next);
    setDone("");
  };
  const changed = (what: string): void => {
    setIds([]);
    setDone(what);
    onChanged();
    // The button that had the focus goes with the selection, once its dialog has closed.
    setTimeout(() => status.current?.focus({ preventScroll: true }));
  };
  const acting = { desk, onChanged: changed };
  return (
    <>
      <div className="sticky top-0 z-10 flex min-h-12 flex-wrap items-center gap-x-3 gap-y-2 rounded-t-xl border-b bg-surface px-4 py-2">
        {live.length > 0 && (
          <label className="flex size-6 items-center">
            <input
              type="checkbox"
              aria-label="Select all on this page"
              checked={chosen.length === live.length}
              onChange={(event) => choose(event.target.checked ? live.map(({ id }) => id) : [])}
            />
          </label>
        )}
        <p ref={status} role="status" tabIndex={-1} className="flex-1 basis-48 font-medium outline-none">
          {done && <span className="text-success">{done} </span>}
          {chosen.length > 0 ? `${counted(chosen.length, "token")} selected` : summary}
        </p>
        {chosen.length > 0 && desk.may.review && <MarkReviewed tokens={chosen} {...acting} />}
        {chosen.some(canShrink) && desk.may.review && <SendProposal tokens={chosen.filter(canShrink)} {...acting} />}
        {others.length > 0 && desk.group && desk.may.shutOut && (
          <ShutOut tokens={others} group={desk.group} {...acting} />
        )}
        {revocable.length > 0 && desk.may.revoke && <Revoke tokens={revocable} {...acting} />}
      </div>
      {tokens.length === 0 ? (
        empty
      ) : (
        <table className="block" aria-label={label}>
          <thead className="block border-b max-md:sr-only">
            <tr className={`${COLUMNS} py-2.5 text-left text-muted text-xs *:font-medium`}>
              <th scope="col">
                <span className="sr-only">Select</span>
              </th>
              <th scope="col">Token, owner and role</th>
              <th scope="col">{desk.group ? "Access here" : "Access"}</th>
              <th scope="col">{desk.group ? "Last used here" : "Last used"}</th>
              <th scope="col">Expires</th>
            </tr>
          </thead>
          <tbody className="block divide-y">
            {tokens.map((token) => (
              <Row
                key={token.id}
                token={token}
                asked={asked}
                chosen={ids.includes(token.id)}
                onChoose={(on) => choose(on ? [...ids, token.id] : ids.filter((id) => id !== token.id))}
                {...acting}
              />
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
