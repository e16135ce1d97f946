import { ClipboardPaste } from "lucide-react";
import { lazy, type ReactNode, Suspense, useRef, useState } from "react";
import type { Pasted } from "@/components/calls/calls-input";
import type { PastePanelProps } from "@/components/calls/paste-panel";
import { Button } from "@/components/ui/button";
import { capitalized, counted } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import { tokenTypeOf } from "./draft";
import { NotLoaded } from "./not-loaded";
import type { StepProps } from "./step-props";
import { hasChoices, plannedBot, withScopes } from "./with-scopes";

const NoPanel = (_: PastePanelProps): ReactNode => (
  <div className="mb-1.5 w-full">
    <NotLoaded what="The paste panel" />
  </div>
);

const PastePanel = lazy(() =>
  import("@/components/calls/paste-panel").then(
    (loaded) => ({ default: loaded.PastePanel }),
    () => ({ default: NoPanel }),
  ),
);

/** The short way through the wizard. What was pasted outlives the dialog and the steps, but is never stored. */
export function PasteEntry({ store, setting, open }: Pick<StepProps, "store" | "setting" | "open">): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [pasted, setPasted] = useState<Pasted>({ text: "", file: null });
  const opener = useRef<HTMLButtonElement>(null);
  const { draft } = store;
  if (!setting.facts.fineGrained[tokenTypeOf(draft)] && setting.editing?.legacyScopes !== null) return null;

  const use: PastePanelProps["onUse"] = ({ scopes, unmatched, refused }, reading, how) => {
    const { name = "", description = "", places = {} } = reading.tool ?? {};
    const filled = withScopes(draft, setting, scopes, {
      keep: how === "add",
      titleOf: (toPick) =>
        `${capitalized(say(toPick.type))} for :${toPick.name}${Object.hasOwn(places, toPick.name) ? ` (${places[toPick.name]})` : ""}`,
    });
    const lost = unmatched.length + reading.unmatched.length;
    const barred = refused.filter(({ reason }) => reason !== "pending_approval").length;
    const mustPick = scopes.some(({ toPick }) => toPick);
    const flags = [
      lost > 0 && `${counted(lost, "line")} matched nothing.`,
      barred > 0 && `${counted(barred, "call")} would be refused anyway.`,
    ];
    store.replace(
      { ...filled, name: draft.name || name, description: draft.description || description },
      {
        title: `Filled in from your calls.${mustPick ? " Under Access, pick the place for each placeholder." : ""}`,
        flags: flags.filter((flag) => flag !== false),
        undo: draft,
      },
    );
    setOpen(false);
    open("review");
  };

  return (
    <div className="flex flex-wrap items-center gap-x-4 gap-y-2 rounded-xl bg-accent-soft px-4 py-2.5">
      <p className="min-w-0 flex-1 basis-56">
        <span className="font-medium">Not sure what it needs?</span> Work it out from curl commands, logs or a file.
      </p>
      <Button ref={opener} onClick={() => setOpen(true)}>
        <ClipboardPaste className="text-accent" /> Paste your calls
      </Button>
      {isOpen && (
        <Suspense>
          <PastePanel
            pasted={pasted}
            onChange={setPasted}
            bot={plannedBot(draft)}
            mayAdd={hasChoices(draft)}
            onUse={use}
            onClose={() => {
              setOpen(false);
              requestAnimationFrame(() => opener.current?.focus());
            }}
          />
        </Suspense>
      )}
    </div>
  );
}
