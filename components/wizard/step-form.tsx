import { ArrowLeft, ArrowRight } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { searchOf } from "@/components/data/search-of";
import { setUrlSearch, useUrlSearch } from "@/components/data/use-url-search";
import { Button } from "@/components/ui/button";
import { Loading } from "@/components/ui/loading";
import { Notice } from "@/components/ui/notice";
import { AccessStep } from "./access-step";
import { DetailsStep } from "./details-step";
import type { Setting } from "./draft";
import { DraftNotice } from "./draft-notice";
import { NotLoaded } from "./not-loaded";
import { PasteEntry } from "./paste-entry";
import { RulesPanel } from "./rules-panel";
import { Stepper } from "./stepper";
import { furthestStep, problemsOf, STEPS, type Step } from "./steps";
import { Summary } from "./summary";
import type { DraftStore } from "./use-draft";
import { useLaterSteps } from "./use-later-steps";

const TITLES = {
  details: "What is it for?",
  access: "Where may it act?",
  permissions: "What may it do?",
  review: "Review",
};

interface Props {
  readonly store: DraftStore;
  readonly setting: Setting;
  readonly submitLabel: string;
  readonly busy: boolean;
  /** Why the last submit failed. */
  readonly failure: ReactNode;
  readonly onSubmit: () => void;
}

/** The step is in the URL, so the browser's Back is the wizard's. No step opens before those ahead of it are complete. */
export function StepForm({ store, setting, submitLabel, busy, failure, onSubmit }: Props): ReactNode {
  const params = useUrlSearch();
  const problems = problemsOf(store.draft, setting);
  const furthest = furthestStep(problems);
  const asked = STEPS.find((name) => name === params.get("step")) ?? "details";
  const step = STEPS.indexOf(asked) > STEPS.indexOf(furthest) ? furthest : asked;
  const [previous, next] = [-1, 1].map((offset) => STEPS[STEPS.indexOf(step) + offset]);
  const [triedAt, setTriedAt] = useState<Step>();
  const own = problems.filter((problem) => problem.step === step);
  const shown = triedAt === step ? own : [];
  const form = useRef<HTMLFormElement>(null);
  const { later, hasFailed } = useLaterSteps(step !== "details", setting);
  const Body = {
    details: DetailsStep,
    access: AccessStep,
    permissions: store.draft.legacy ? later?.LegacyPicker : later?.PermissionsStep,
    review: later?.ReviewStep,
  }[step];

  function open(target: Step, partKey?: number): void {
    if (target !== step) setTriedAt(undefined);
    setUrlSearch(searchOf({ step: target, part: partKey ?? "" }), target === step ? "replace" : "push");
  }

  // Otherwise completing the step would leap ahead to the one that the URL asks for.
  useEffect(() => {
    if (asked !== step) setUrlSearch(searchOf({ step }), "replace");
  }, [asked, step]);

  useEffect(() => {
    window.scrollTo(0, 0);
    form.current?.querySelector<HTMLElement>(step === "details" ? "input" : "h2")?.focus({ preventScroll: true });
  }, [step]);

  function goOn(): void {
    const [problem] = own;
    if (!problem) {
      if (next) open(next);
      else if (Body && !busy) onSubmit();
      return;
    }
    setTriedAt(step);
    if (problem.partKey) open(step, problem.partKey);
    requestAnimationFrame(() => form.current?.querySelector<HTMLElement>("[aria-invalid]")?.focus());
  }

  const complaint = shown.find((problem) => !problem.field);
  return (
    <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,1fr)_17rem]">
      <div className="min-w-0 space-y-4">
        <Stepper current={step} furthest={furthest} onOpen={open} />
        <div hidden={step === "review"} className="empty:hidden">
          <PasteEntry store={store} setting={setting} open={open} />
        </div>
        <form
          ref={form}
          noValidate
          className="card"
          onSubmit={(event) => {
            event.preventDefault();
            goOn();
          }}
        >
          <div className="flex flex-col gap-5 p-4 sm:p-5">
            <h2 tabIndex={-1} className="font-semibold text-lg tracking-tight">
              {TITLES[step]}
            </h2>
            {Body ? (
              <Body
                store={store}
                setting={setting}
                problems={shown}
                partKey={Number(params.get("part")) || undefined}
                open={open}
              />
            ) : hasFailed ? (
              <NotLoaded what="This step" />
            ) : (
              <Loading />
            )}
            {step !== "review" && <RulesPanel store={store} setting={setting} step={step} open={open} />}
          </div>
          <div className="sticky bottom-0 space-y-3 rounded-b-xl border-t bg-surface px-4 py-3 sm:px-5">
            <DraftNotice store={store} />
            {complaint && <Notice tone="danger">{complaint.message}</Notice>}
            {!next && failure}
            <div className="flex items-center gap-2">
              {previous && (
                <Button onClick={() => open(previous)}>
                  <ArrowLeft /> Back
                </Button>
              )}
              {store.startOver && (
                <Button variant="quiet" onClick={store.startOver}>
                  Start over
                </Button>
              )}
              <Button type="submit" variant="primary" className="ml-auto" busy={busy} disabled={!Body}>
                {next ? (
                  <>
                    Continue <ArrowRight />
                  </>
                ) : (
                  submitLabel
                )}
              </Button>
            </div>
          </div>
        </form>
      </div>
      <Summary draft={store.draft} setting={setting} />
    </div>
  );
}
