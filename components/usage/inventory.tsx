import { Shrink } from "lucide-react";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Field } from "@/components/ui/field";
import { counted, listedBriefly } from "@/components/words/phrases";
import { dayText } from "@/components/words/time";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { MAX_REASON_LENGTH } from "@/lib/review/options";

export const canShrink = ({ active, usage }: InventoryToken): boolean => active && usage?.can_shrink === true;

interface Props {
  readonly tokens: readonly InventoryToken[];
  readonly desk: Desk;
  readonly onChanged: (what: string) => void;
}

export function SendProposal({ tokens, desk, onChanged, inRow = false }: Props & { inRow?: boolean }): ReactNode {
  const [comment, setComment] = useState("");
  const names = listedBriefly(
    tokens.map(({ name }) => `“${name}”`),
    3,
  );
  return (
    <ConfirmedAction
      trigger={
        <Button size="small" aria-label={inRow ? `Send proposal: ${tokens[0]?.name}` : undefined}>
          {inRow ? "Send proposal" : `Send ${counted(tokens.length, "proposal")}`}
        </Button>
      }
      title={`Propose to shrink ${names}?`}
      confirmLabel="Send"
      dangerous={false}
      failureTitle="Nothing was sent"
      fields={
        <Field
          label="Message"
          optional
          maxLength={MAX_REASON_LENGTH}
          value={comment}
          onChange={(event) => setComment(event.target.value)}
        />
      }
      act={() =>
        requestJson<{ sent: number[]; skipped: object[] }>("/api/v1/admin/tokens/proposals", {
          method: "POST",
          body: { group_id: desk.group?.id, token_ids: tokens.map(({ id }) => id), comment },
        })
      }
      onDone={({ sent, skipped }) =>
        onChanged(
          `Sent ${counted(sent.length, "proposal")}.${skipped.length > 0 ? ` Left out ${skipped.length}, sent in the last day or no longer needed.` : ""}`,
        )
      }
    >
      <p>
        Whoever keeps the token gets a notice that leads to the narrower grant. Nothing changes until they apply it.
      </p>
    </ConfirmedAction>
  );
}

/** An item for the remarks of an inventory row. */
export function UnusedRemark({ token, desk, onChanged }: Omit<Props, "tokens"> & { token: InventoryToken }): ReactNode {
  if (!token.usage) return null;
  const { since, unused, proposed_at } = token.usage;
  const titles = unused
    .toSorted((a, b) => Number(desk.permissions[b]?.destructive ?? 0) - Number(desk.permissions[a]?.destructive ?? 0))
    .map((name) => desk.permissions[name]?.title ?? name);
  const day = dayText(since.slice(0, 10));
  return (
    <li>
      <Shrink className="text-accent" />
      <p>
        <span className="font-medium">
          {unused.length > 0 ? `${counted(unused.length, "permission")} unused` : "Unused in some of its places"} since{" "}
          {day}.
        </span>{" "}
        {unused.length > 0 && `${listedBriefly(titles, 4)}. `}
        {proposed_at && `Proposal sent on ${dayText(proposed_at.slice(0, 10))}. `}
        {desk.may.review && <SendProposal inRow tokens={[token]} desk={desk} onChanged={onChanged} />}
      </p>
    </li>
  );
}
