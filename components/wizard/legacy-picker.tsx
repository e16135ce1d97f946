import type { ReactNode } from "react";
import { LegacyScopeName } from "@/components/grant/legacy-scopes";
import { Choice } from "@/components/ui/choice";
import { Notice } from "@/components/ui/notice";
import { listed } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import { legacyChoices } from "./draft";
import { legacyGrantOf } from "./draft-grant";
import type { StepProps } from "./step-props";

const NARROWEST_FIRST = ["narrow", "broad", "everything"];

export function LegacyWarnings({ store: { draft }, setting }: Pick<StepProps, "store" | "setting">): ReactNode {
  const chosen = legacyGrantOf(draft, setting);
  const widest = chosen.filter(({ breadth }) => breadth === "everything").map(({ name }) => name);
  const idle = chosen.filter(
    ({ botsAlsoNeed }) => draft.bot && botsAlsoNeed && !draft.legacyScopes.includes(botsAlsoNeed),
  );
  return (
    <>
      {widest.length > 0 && (
        <Notice tone="warning">
          With {listed(widest)}, a leak of this token is as bad as a leak of {draft.bot ? "the bot's" : "your"} whole
          account. A fine-grained token can usually do the same job.
        </Notice>
      )}
      {idle.map(({ name, botsAlsoNeed }) => (
        <Notice key={name} tone="warning">
          {say("On a group or project token")}, {name} does nothing without {botsAlsoNeed}.
        </Notice>
      ))}
    </>
  );
}

export function LegacyPicker(props: StepProps): ReactNode {
  const {
    store: { draft, edit },
    setting,
  } = props;
  const choices = legacyChoices(draft, setting).sort(
    (a, b) => NARROWEST_FIRST.indexOf(a.breadth) - NARROWEST_FIRST.indexOf(b.breadth),
  );
  const toggle = (name: string, chosen: boolean): void =>
    edit((current) => ({
      ...current,
      legacyScopes: [...current.legacyScopes.filter((other) => other !== name), ...(chosen ? [name] : [])].sort(),
    }));
  return (
    <>
      <fieldset>
        <legend className="mb-1.5 font-medium">Legacy scopes, narrowest first</legend>
        <div className="grid gap-2 sm:grid-cols-2">
          {choices.map((scope) => (
            <Choice
              key={scope.name}
              type="checkbox"
              label={<LegacyScopeName scope={scope} />}
              hint={scope.description}
              checked={draft.legacyScopes.includes(scope.name)}
              onChange={(event) => toggle(scope.name, event.target.checked)}
            />
          ))}
        </div>
      </fieldset>
      <LegacyWarnings {...props} />
    </>
  );
}
