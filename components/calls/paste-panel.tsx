import { useMutation } from "@tanstack/react-query";
import { LoaderCircle } from "lucide-react";
import { Dialog } from "radix-ui";
import { type DragEvent, type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { RequestFailure } from "@/components/ui/request-failure";
import { counted } from "@/components/words/phrases";
import type { PlannedBot } from "@/lib/api/calls/subject";
import type { Suggestion } from "@/lib/api/calls/suggest";
import type { Reading } from "@/lib/calls/types";
import { CallsInput, type Pasted } from "./calls-input";
import { readFile } from "./read-file";
import { UnmatchedList } from "./remarks";
import { SuggestedScopes } from "./suggested-scopes";
import { useAnswer } from "./use-answer";

export interface PastePanelProps {
  readonly pasted: Pasted;
  readonly onChange: (pasted: Pasted) => void;
  readonly bot?: PlannedBot;
  /** Whether there are choices already, which the suggestion could be added to. */
  readonly mayAdd: boolean;
  readonly onUse: (suggestion: Suggestion, reading: Reading, how: "replace" | "add") => void;
  readonly onClose: () => void;
}

const FORMS = [
  ["Requests", "METHOD /path, or a full URL"],
  ["Commands", "curl, from bash, cmd or PowerShell"],
  ["GraphQL", "a query or mutation, then its variables"],
  ["Logs", "access-log lines, plain or JSON"],
  ["Denials", "the body of a 403"],
  ["Files", "drop a HAR file, or a tool's needs file"],
];

function Forms(): ReactNode {
  return (
    <dl className="grid grid-cols-[auto_1fr] gap-x-4 gap-y-2 rounded-lg border border-dashed p-4">
      {FORMS.map(([name, what]) => (
        <div key={name} className="contents">
          <dt className="font-medium">{name}</dt>
          <dd className="text-muted">{what}</dd>
        </div>
      ))}
    </dl>
  );
}

function headline(suggestion: Suggestion | undefined, reading: Reading | undefined): string {
  if (!reading) return "What you can paste, in any mix";
  if (!suggestion) return reading.calls.length > 0 ? "Reading…" : "No call found yet";
  const permissions = suggestion.scopes.reduce((sum, scope) => sum + scope.permissions.length, 0);
  const total = (calls: readonly { count: number }[]): number => calls.reduce((sum, { count }) => sum + count, 0);
  const calls = total(reading.calls) - total(suggestion.unmatched);
  if (calls <= 0) return "No call found yet";
  return `${counted(calls, "call")} ${calls === 1 ? "needs" : "need"} ${permissions > 0 ? counted(permissions, "permission") : "no permission"}`;
}

/** The calls on one side, and on the other the smallest token that passes them. */
export function PastePanel({ pasted, onChange, bot, mayAdd, onUse, onClose }: PastePanelProps): ReactNode {
  const { file } = pasted;
  const { reading, data, unmatched, busy, error, retry } = useAnswer<Suggestion>("suggest", file?.text ?? pasted.text, {
    bot,
  });
  const opening = useMutation({ mutationFn: readFile, onSuccess: (read) => onChange({ ...pasted, file: read }) });
  const open = (chosen: File | undefined): void => chosen && opening.mutate(chosen);
  const [isOver, setOver] = useState(false);
  const hovering = (over: boolean) => (event: DragEvent) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setOver(over);
    if (event.type === "drop") open(event.dataTransfer.files[0]);
  };
  const isUsable = !!data && data.scopes.length > 0 && !error;
  const use = (how: "replace" | "add") => (): void =>
    data && reading && !busy ? onUse(data, reading, how) : undefined;
  const unit = reading?.tool ? "Call" : /\.har$/i.test(file?.name ?? "") ? "Entry" : "Line";

  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay
          className="fixed inset-0 z-40 grid place-items-center bg-scrim p-2 sm:p-4"
          onDragOver={hovering(true)}
          onDragLeave={hovering(false)}
          onDrop={hovering(false)}
        >
          <Dialog.Content
            className={`card flex h-[min(46rem,calc(100dvh-2rem))] w-full min-w-0 max-w-5xl flex-col shadow-xl ${isOver ? "outline-dashed outline-2 outline-accent" : ""}`}
            onInteractOutside={(event) => event.preventDefault()}
            onOpenAutoFocus={(event) => {
              const area = (event.currentTarget as HTMLElement).querySelector("textarea");
              if (area) event.preventDefault();
              area?.focus();
            }}
          >
            <div className="border-b px-4 py-3 sm:px-5">
              <Dialog.Title className="font-semibold text-base">Paste your calls</Dialog.Title>
              <Dialog.Description className="text-muted">
                Get the smallest token that lets them all pass. None of them is run.
              </Dialog.Description>
            </div>
            <div className="flex min-h-0 flex-1 flex-col gap-5 overflow-y-auto p-4 *:shrink-0 sm:p-5 md:grid md:grid-cols-2 md:grid-rows-1">
              <CallsInput pasted={pasted} onChange={onChange} onFile={open} />
              <div className="flex min-h-0 min-w-0 flex-col gap-2">
                <p role="status" className="flex h-7 shrink-0 items-center gap-2 font-medium">
                  {headline(data, reading)}
                  {(busy || opening.isPending) && <LoaderCircle className="text-muted motion-safe:animate-spin" />}
                </p>
                <section
                  aria-label="Suggestion"
                  aria-busy={busy}
                  tabIndex={reading ? 0 : undefined}
                  className="min-h-0 space-y-3 rounded-lg md:overflow-y-auto"
                >
                  {opening.error && (
                    <Notice tone="danger" title="That file could not be read">
                      {opening.error.message}
                    </Notice>
                  )}
                  {error && <RequestFailure title="The calls could not be worked out" error={error} retry={retry} />}
                  {!reading && <Forms />}
                  {data && reading && !error && <SuggestedScopes suggestion={data} reading={reading} ofBot={!!bot} />}
                  <UnmatchedList title="Not matched, so left out" unmatched={unmatched} unit={unit} />
                </section>
              </div>
            </div>
            <div className="flex flex-wrap items-center justify-end gap-2 border-t px-4 py-3 sm:px-5">
              {unmatched.length > 0 && (
                <p className="mr-auto text-warning text-xs">{unmatched.length.toLocaleString("en")} not matched</p>
              )}
              <Button variant="quiet" onClick={onClose}>
                Close
              </Button>
              {mayAdd && (
                <Button disabled={!isUsable} aria-disabled={busy} onClick={use("add")}>
                  Add to my choices
                </Button>
              )}
              <Button variant="primary" disabled={!isUsable} aria-disabled={busy} onClick={use("replace")}>
                {mayAdd ? "Replace my choices" : "Use these scopes"}
              </Button>
            </div>
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
