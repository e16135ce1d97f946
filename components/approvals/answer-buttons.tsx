import { type ReactNode, useState } from "react";
import { RequestError, request as send } from "@/components/data/request";
import { treeText } from "@/components/rules/words";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Field } from "@/components/ui/field";
import { listedBriefly } from "@/components/words/phrases";
import { dayText } from "@/components/words/time";
import type { RequestView } from "@/lib/api/pages/approvals";
import { addDays, dayOf } from "@/lib/tokens/days";
import { MAX_NOTE_LENGTH } from "@/lib/tokens/limits";
import { askedTitles } from "./asked-grant";

export interface AnswerProps {
  readonly request: RequestView;
  readonly path: string | null;
  readonly now: string;
  /** With what to tell the reviewer. */
  readonly onChanged: (outcome: string) => void;
}

/** Sends the version that is on the page, and says what came of it. */
async function answer(request: RequestView, verb: "approve" | "deny", more: object): Promise<string> {
  const { id, name, group_id, version, fingerprint } = request;
  try {
    await send(`/api/v1/tokens/${id}/${verb}`, { method: "POST", body: { group_id, version, fingerprint, ...more } });
  } catch (error) {
    if (!(error instanceof RequestError) || !["stale", "already_revoked"].includes(error.reason ?? "")) throw error;
    return `“${name}” changed while you were reading, so your answer was not saved. The list now shows it as it is.`;
  }
  return `“${name}” is ${verb === "approve" ? "approved" : "denied"}.`;
}

function Comment({ value, onChange }: { value: string; onChange: (value: string) => void }): ReactNode {
  return (
    <Field
      label="Comment"
      optional
      hint="The requester sees it."
      autoComplete="off"
      maxLength={MAX_NOTE_LENGTH}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

export function ApproveButton({
  request,
  path,
  now,
  onChanged,
  less = false,
}: AnswerProps & { less?: boolean }): ReactNode {
  const titles = askedTitles(request);
  const today = dayOf(new Date(now));
  const earlierEnd = request.answer?.expires_at ?? "";
  const [struck, setStruck] = useState(() => request.answer?.struck.filter((name) => titles.has(name)) ?? []);
  const [endsOn, setEndsOn] = useState(earlierEnd > today ? earlierEnd : "");
  const [comment, setComment] = useState("");
  const label = less ? (request.state === "approved" ? "Change" : "Approve in part") : "Approve";
  // An earlier end that is left alone is not sent: it may lie past the date of a token that was rotated since.
  const end = endsOn === earlierEnd ? {} : { expires_at: endsOn || null };
  return (
    <ConfirmedAction
      trigger={
        <Button variant={less ? "secondary" : "primary"} aria-label={`${label}: ${request.name}`}>
          {label}
        </Button>
      }
      title={`Approve “${request.name}” in ${treeText(path)}?`}
      confirmLabel="Approve token"
      dangerous={false}
      failureTitle="It was not approved"
      fields={
        <>
          {less && (
            <>
              <fieldset className="max-h-60 overflow-y-auto">
                <legend className="mb-1 font-medium">Let it use</legend>
                {[...titles].map(([name, title]) => (
                  <label key={name} className="flex min-h-7 items-center gap-2.5 px-1">
                    <input
                      type="checkbox"
                      checked={!struck.includes(name)}
                      onChange={({ target }) =>
                        setStruck(target.checked ? struck.filter((other) => other !== name) : [...struck, name])
                      }
                    />
                    {title}
                  </label>
                ))}
              </fieldset>
              <Field
                label="End the approval on"
                optional
                type="date"
                min={addDays(today, 1)}
                max={request.expires_at}
                value={endsOn}
                onChange={(event) => setEndsOn(event.target.value)}
              />
            </>
          )}
          <Comment value={comment} onChange={setComment} />
        </>
      }
      act={() => answer(request, "approve", { comment, strike: struck, ...end })}
      onDone={onChanged}
    >
      <p>
        {request.broken ? "It works here once it meets the other rules" : "It works here from its next call"}
        {struck.length > 0 &&
          `, without ${listedBriefly(
            struck.map((name) => titles.get(name) ?? name),
            3,
          )}`}
        .{" "}
        {endsOn
          ? `The approval ends on ${dayText(endsOn)}, even if the token is rotated.`
          : "Rotation keeps the approval."}
      </p>
    </ConfirmedAction>
  );
}

export function DenyButton({ request, path, onChanged }: AnswerProps): ReactNode {
  const [comment, setComment] = useState("");
  const label = request.state === "pending" ? "Deny" : "Withdraw";
  const keepsEarlier = request.state === "pending" && request.widening !== null;
  return (
    <ConfirmedAction
      trigger={
        <Button variant="dangerOutline" aria-label={`${label}: ${request.name}`}>
          {label}
        </Button>
      }
      title={`Deny “${request.name}” in ${treeText(path)}?`}
      confirmLabel="Deny token"
      failureTitle="It was not denied"
      fields={<Comment value={comment} onChange={setComment} />}
      act={() => answer(request, "deny", { comment })}
      onDone={onChanged}
    >
      <p>
        {keepsEarlier
          ? "What it asks for now is refused. What was approved before is not affected."
          : `Every call with it in ${treeText(path)} gets 403.`}
        {path && " Elsewhere it is not affected."}
      </p>
    </ConfirmedAction>
  );
}
