import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Field } from "@/components/ui/field";
import { SelectField } from "@/components/ui/select-field";
import { counted } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import { relativeText } from "@/components/words/time";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { MAX_REASON_LENGTH, REVIEW_DEFAULT_DAYS, REVIEW_MAX_DAYS } from "@/lib/review/options";

interface Props {
  readonly tokens: readonly InventoryToken[];
  readonly desk: Desk;
  readonly onChanged: (what: string) => void;
}

const NAMED = 8;
const post = (path: string, body: object): Promise<Response> => request(`/api/v1${path}`, { method: "POST", body });
const idsOf = (tokens: Props["tokens"]): number[] => tokens.map(({ id }) => id);

/** The most recently used first, as those are the ones that someone will miss. */
function Named({ tokens, desk }: Omit<Props, "onChanged">): ReactNode {
  const byUse = tokens.toSorted((a, b) => (b.last_used_at ?? "").localeCompare(a.last_used_at ?? ""));
  return (
    <ul className="list-disc space-y-1 pl-5">
      {byUse.slice(0, NAMED).map(({ id, name, owner, kind, resource_path, last_used_at }) => (
        <li key={id}>
          <span className="font-medium">{name}</span>{" "}
          <span className="text-muted">
            of {kind === "personal" ? `@${owner.username}` : (resource_path ?? say("a group above"))}
            {last_used_at && `, used ${relativeText(new Date(last_used_at), new Date(desk.now))}`}
          </span>
        </li>
      ))}
      {tokens.length > NAMED && <li>and {tokens.length - NAMED} more</li>}
    </ul>
  );
}

function useWords(label: string, hint: string, optional: boolean): [string, ReactNode] {
  const [text, setText] = useState("");
  const input = { label, hint, optional, required: !optional, maxLength: MAX_REASON_LENGTH, value: text };
  return [text, <Field key={label} {...input} onChange={(event) => setText(event.target.value)} />];
}

export function Revoke({ tokens, desk, onChanged }: Props): ReactNode {
  const [reason, field] = useWords("Reason", "Each token's owner sees this.", false);
  const these = counted(tokens.length, "token");
  return (
    <ConfirmedAction
      trigger={
        <Button size="small" variant="dangerOutline">
          Revoke {these}
        </Button>
      }
      title={`Revoke ${these}?`}
      confirmLabel="Revoke"
      failureTitle="No token was revoked"
      fields={field}
      act={() =>
        post(`${desk.group ? `/groups/${desk.group.id}` : "/admin"}/tokens/revoke`, {
          token_ids: idsOf(tokens),
          reason,
        })
      }
      onDone={() => onChanged(`Revoked ${these}.`)}
    >
      <p>From the next call, everywhere, this stops:</p>
      <Named tokens={tokens} desk={desk} />
      <p className="font-medium">This cannot be undone.</p>
    </ConfirmedAction>
  );
}

export function ShutOut({ tokens, desk, group, onChanged }: Props & { group: NonNullable<Desk["group"]> }): ReactNode {
  const [reason, field] = useWords("Reason", "Each token's owner sees this.", true);
  const these = counted(tokens.length, "token");
  async function act(): Promise<void> {
    // Shutting out twice is harmless, so after a failure part-way the whole list can be tried again.
    for (const { id } of tokens) await post(`/tokens/${id}/exclusions`, { group_id: group.id, reason });
  }
  return (
    <ConfirmedAction
      trigger={
        <Button size="small" variant="dangerOutline">
          Shut out {these}
        </Button>
      }
      title={`Shut ${these} out of ${group.path}?`}
      confirmLabel="Shut out"
      failureTitle="Not every token was shut out"
      fields={field}
      act={act}
      onDone={() => onChanged(`Shut ${these} out of ${group.path}.`)}
    >
      <p>In {group.path} and all that is in it, and nowhere else, this stops:</p>
      <Named tokens={tokens} desk={desk} />
      <p>You can let a token back in.</p>
    </ConfirmedAction>
  );
}

const PERIODS = [7, 30, REVIEW_DEFAULT_DAYS, REVIEW_MAX_DAYS].map((days) => [days, `${days} days`] as const);

export function MarkReviewed({ tokens, desk, onChanged }: Props): ReactNode {
  const [note, field] = useWords("Note", "For other reviewers. The owner does not see it.", true);
  const [days, setDays] = useState(REVIEW_DEFAULT_DAYS);
  const these = counted(tokens.length, "token");
  const seen = { token_ids: idsOf(tokens), fingerprints: tokens.map(({ fingerprint }) => fingerprint) };
  return (
    <ConfirmedAction
      trigger={<Button size="small">Mark reviewed</Button>}
      title={`Mark ${these} as reviewed?`}
      confirmLabel="Mark reviewed"
      dangerous={false}
      failureTitle="No token was marked"
      fields={
        <>
          <SelectField label="Look again in" options={PERIODS} value={days} onChange={setDays} />
          {field}
        </>
      }
      act={() => post("/admin/tokens/reviews", { group_id: desk.group?.id, ...seen, days, note })}
      onDone={() => onChanged(`Marked ${these} as reviewed.`)}
    >
      <Named tokens={tokens} desk={desk} />
      <p>A token comes back sooner if it widens, or has a new finding.</p>
    </ConfirmedAction>
  );
}
