import { useMutation } from "@tanstack/react-query";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import { RequestError, requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { plainError } from "@/components/ui/plain-error";
import { RequestFailure } from "@/components/ui/request-failure";
import { Section } from "@/components/ui/section";
import { counted } from "@/components/words/phrases";
import type { ChosenAddition } from "@/lib/api/usage/fix-routes";
import type { AdditionView, FixView } from "@/lib/api/usage/fix-view";
import { MAX_NOTE_LENGTH } from "@/lib/tokens/limits";
import { AdditionRow, keyOf } from "./addition-row";

interface Props {
  readonly view: FixView;
  /** The keys of those that are ticked. */
  readonly ticked: readonly string[];
  readonly onTicked: (keys: readonly string[]) => void;
  readonly onAdded: (view: FixView, added: readonly AdditionView[]) => void;
  readonly onStale: () => void;
}

const sent = ({ name, access, place }: AdditionView): ChosenAddition => ({ name, access, place_id: place?.id ?? null });

export function Additions({ view, ticked, onTicked, onAdded, onStale }: Props): ReactNode {
  const { token, additions, moreAdditions, dropsScopes, unchangeable } = view;
  const [reason, setReason] = useState("");
  const chosen = additions.filter((each) => ticked.includes(keyOf(each)));
  const waits = chosen.some(({ approvalIn }) => approvalIn.length > 0);
  const { mutate, isPending, error } = useMutation({
    mutationFn: (added: readonly AdditionView[]) =>
      requestJson<FixView>(`/api/v1/pages/tokens/${token.id}/fix`, {
        method: "POST",
        body: {
          version: token.version,
          additions: added.map(sent),
          approval_reason: (waits && reason.trim()) || undefined,
        },
      }),
    onSuccess: (after, added) => onAdded(after, added),
    onError: (failure) => failure instanceof RequestError && failure.reason === "stale" && onStale(),
  });
  const noun = token.legacy ? "scope" : "permission";
  const page = `/tokens/${token.id}`;
  return (
    <Section
      title="The smallest change"
      lead={`The token's scopes refused these calls. ${unchangeable ? "Someone who may change the token can" : "You can"} fix that here, and its secret stays the same.`}
    >
      <ul className="divide-y">
        {additions.map((addition) => {
          const key = keyOf(addition);
          const onTick = (on: boolean): void => onTicked(on ? [...ticked, key] : ticked.filter((each) => each !== key));
          return (
            <AdditionRow key={key} addition={addition} view={view} ticked={ticked.includes(key)} onTick={onTick} />
          );
        })}
      </ul>
      <div className="space-y-3 border-t p-4">
        {moreAdditions > 0 && (
          <p className="text-muted">{moreAdditions.toLocaleString("en")} more will show once these are added.</p>
        )}
        {token.legacy && (
          <Notice title="A legacy scope works everywhere, and allows far more than these calls">
            For a smaller change,{" "}
            <Link href={`${page}/shrink`} prefetch={false} className="link">
              make it fine-grained
            </Link>{" "}
            first. This page then offers only what the calls need.
          </Notice>
        )}
        {dropsScopes > 0 && (
          <Notice tone="warning">
            This also removes its scopes on {counted(dropsScopes, "place")} that its owner can no longer see.
          </Notice>
        )}
        {waits && !unchangeable && (
          <Field
            label="Tell the reviewers why"
            optional
            maxLength={MAX_NOTE_LENGTH}
            value={reason}
            onChange={(event) => setReason(event.target.value)}
          />
        )}
        {error && <RequestFailure title="Nothing was added" error={plainError(error)} />}
        {unchangeable ? (
          <Notice title="You cannot widen this token">
            {plainError(new Error(unchangeable)).message.replace(/\.*$/, ".")}
          </Notice>
        ) : (
          <div className="flex flex-wrap items-center justify-between gap-3">
            <p className="flex-1 basis-64 text-muted text-xs">
              Anyone with the secret could have made these calls. If you do not recognize one, untick it and{" "}
              <Link href={page} prefetch={false} className="link">
                rotate the token
              </Link>
              .
            </p>
            <Button
              variant="primary"
              busy={isPending}
              disabled={chosen.length === 0}
              onClick={() => isPending || mutate(chosen)}
            >
              Add {chosen.length > 0 ? counted(chosen.length, noun) : `${noun}s`}
              {waits && " and ask"}
            </Button>
          </div>
        )}
      </div>
    </Section>
  );
}
