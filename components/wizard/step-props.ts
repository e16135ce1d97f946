import type { Setting } from "./draft";
import type { Problem, Step } from "./steps";
import type { DraftStore } from "./use-draft";

export interface StepProps {
  readonly store: DraftStore;
  readonly setting: Setting;
  /** Empty until the person has tried to go on. */
  readonly problems: readonly Problem[];
  /** The part whose permissions are open. */
  readonly partKey: number | undefined;
  readonly open: (step: Step, partKey?: number) => void;
}
