import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import type { RestrictionJson } from "@/lib/api/rules/restrictions";
import { MAX_NOTE_LENGTH } from "@/lib/tokens/limits";
import { restrictionWords } from "./restriction-words";

export function RestrictionBadges({ restrictions }: { restrictions: readonly RestrictionJson[] }): ReactNode {
  const tones = new Map(restrictions.map((each) => restrictionWords(each)).map(({ short, tone }) => [short, tone]));
  return [...tones].map(([short, tone]) => (
    <Badge key={short} tone={tone}>
      {short}
    </Badge>
  ));
}

function AskAgain({ view, onAsked }: { view: TokenPageView; onAsked: () => void }): ReactNode {
  const [reason, setReason] = useState("");
  async function ask(): Promise<void> {
    if (["", view.approvalReason].includes(reason.trim()))
      throw new Error("Give a reason that they have not yet seen.");
    await request(`/api/v1/tokens/${view.token.id}`, { method: "PATCH", body: { approval_reason: reason } });
  }
  return (
    <ConfirmedAction
      trigger={
        <Button size="small" className="mt-2">
          Ask again
        </Button>
      }
      title="Ask for approval again?"
      confirmLabel="Send request"
      dangerous={false}
      failureTitle="The request was not sent"
      fields={
        <Field
          label="Reason for the reviewers"
          autoComplete="off"
          maxLength={MAX_NOTE_LENGTH}
          value={reason}
          onChange={(event) => setReason(event.target.value)}
        />
      }
      act={ask}
      onDone={() => onAsked()}
    >
      <p>It goes back to its reviewers wherever it was denied or its approval has ended.</p>
    </ConfirmedAction>
  );
}

/** What rules and reviewers do to a token, as its owner is told. */
export function RestrictionNotices({ view, onChanged }: { view: TokenPageView; onChanged?: () => void }): ReactNode {
  return view.restrictions.map((restriction) => {
    const { rule, group, comment } = restriction;
    const { tone, title, text } = restrictionWords(restriction, (name) => view.titles[name] ?? name);
    return (
      <Notice key={`${rule} ${group?.id}`} tone={tone === "success" ? "accent" : "warning"} title={title}>
        <p>{text}</p>
        {comment && (
          <p>
            {rule === "excluded" ? "The reason given" : "The reviewer wrote"}: <q>{comment}</q>
          </p>
        )}
        {onChanged && (rule === "approval_denied" || rule === "approval_ended") && (
          <AskAgain view={view} onAsked={onChanged} />
        )}
      </Notice>
    );
  });
}
