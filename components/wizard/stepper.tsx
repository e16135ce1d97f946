import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { capitalized } from "@/components/words/phrases";
import { STEPS, type Step } from "./steps";

interface Props {
  readonly current: Step;
  readonly furthest: Step;
  readonly onOpen: (step: Step) => void;
}

export function Stepper({ current, furthest, onOpen }: Props): ReactNode {
  const reached = STEPS.indexOf(furthest);
  return (
    <nav aria-label="Steps">
      <ol className="flex items-center gap-1 sm:gap-2">
        {STEPS.map((step, i) => {
          const done = i < reached && step !== current;
          const look =
            (step === current && "border-accent bg-accent text-on-solid") ||
            (done && "border-transparent bg-accent-soft text-accent") ||
            "border-edge";
          return (
            <li
              key={step}
              className="flex items-center gap-1 not-last:flex-auto not-last:after:h-px not-last:after:flex-1 not-last:after:bg-line sm:gap-2"
            >
              <button
                type="button"
                disabled={i > reached}
                aria-current={step === current ? "step" : undefined}
                onClick={() => onOpen(step)}
                className="flex h-9 items-center gap-2 whitespace-nowrap rounded-lg px-1.5 font-medium text-muted enabled:hover:text-ink aria-[current]:text-ink"
              >
                <span aria-hidden className={`grid size-6 place-items-center rounded-full border text-xs ${look}`}>
                  {done ? <Check className="size-3.5" /> : i + 1}
                </span>
                <span className={step === current ? "" : "max-sm:sr-only"}>{capitalized(step)}</span>
              </button>
            </li>
          );
        })}
      </ol>
    </nav>
  );
}
