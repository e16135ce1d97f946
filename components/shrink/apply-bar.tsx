import { useMutation } from "@tanstack/react-query";
import { Shrink } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { plainError } from "@/components/ui/plain-error";
import { RequestFailure } from "@/components/ui/request-failure";
import type { ProposalView, ShrinkView } from "@/lib/api/usage/shrink-view";
import { Failures } from "./cautions";

interface Props {
  readonly view: ShrinkView;
  readonly proposal: ProposalView;
  /** False while the page shows a proposal for other choices. */
  readonly ready: boolean;
  readonly act: () => Promise<ShrinkView>;
  readonly onApplied: (view: ShrinkView) => void;
}

/** One click, since it can be undone; but calls that would stop must be named and confirmed first. */
export function ApplyBar({ view: { token, now }, proposal, ready, act, onApplied }: Props): ReactNode {
  const { mutate, isPending, error } = useMutation({ mutationFn: act, onSuccess: (after) => onApplied(after) });
  const label = token.legacyScopes ? "Make it fine-grained" : "Shrink the token";
  return (
    <div className="card border-edge sticky bottom-2 space-y-3 p-3 pl-4 shadow-lg">
      {error && <RequestFailure title="The token was not changed" error={plainError(error)} />}
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <p className="text-muted">The secret stays the same, and you can undo it.</p>
        {proposal.failures.length > 0 ? (
          <ConfirmedAction
            trigger={
              <Button variant="dangerOutline" disabled={!ready}>
                {label} anyway
              </Button>
            }
            title="Some calls will stop working"
            confirmLabel={label}
            failureTitle="The token was not changed"
            act={act}
            onDone={onApplied}
          >
            <Failures proposal={proposal} now={now} />
          </ConfirmedAction>
        ) : (
          <Button variant="primary" busy={isPending} disabled={!ready} onClick={() => isPending || mutate()}>
            {!isPending && <Shrink />} {label}
          </Button>
        )}
      </div>
    </div>
  );
}
