import type { ReactNode } from "react";
import { Choice } from "@/components/ui/choice";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Section } from "@/components/ui/section";
import type { RulesPageView } from "@/lib/api/pages/rules";
import { addDays, dayOf } from "@/lib/tokens/days";
import { problemsOf, type RulesDraft } from "./rules-draft";

const USUAL_NOTICE_DAYS = 30;

const LEGACY = [
  ["allowed", "Allowed", "They work wherever their owner has access."],
  ["from", "Forbidden from a date", "Gives people time to switch."],
  ["forbidden", "Forbidden now", "Only fine-grained tokens work."],
] as const;

interface Props {
  readonly view: RulesPageView;
  readonly draft: RulesDraft;
  readonly set: (fields: Partial<RulesDraft>) => void;
}

export function RuleFields({ view: { tree, reviewerCount, now }, draft, set }: Props): ReactNode {
  const problems = problemsOf(draft);
  const [aReviewer, sole] = tree.path ? ["an owner", "owner"] : ["an admin", "admin"];
  const legacyFrom = draft.legacyFrom || addDays(dayOf(new Date(now)), USUAL_NOTICE_DAYS);
  return (
    <>
      <Section title="Lifetime" lead="Counted from the day a token was created or last rotated.">
        <Field
          className="p-4 [&_input]:max-w-40"
          label="Longest lifetime, in days"
          hint="Leave it empty for no rule."
          inputMode="numeric"
          autoComplete="off"
          value={draft.days}
          error={problems.days}
          onChange={(event) => set({ days: event.target.value })}
        />
      </Section>
      <Section title="Approval">
        <div className="space-y-3 p-4">
          <div className="grid gap-2 sm:grid-cols-2">
            <Choice
              type="checkbox"
              label="Require approval"
              hint={`Each token waits until ${aReviewer} approves it, older ones too.`}
              checked={draft.approval}
              onChange={(event) => set({ approval: event.target.checked })}
            />
            {draft.approval && (
              <Choice
                type="checkbox"
                label={`A sole ${sole} may approve their own tokens`}
                hint={`Only while there is no other ${sole}.`}
                checked={draft.soleOwner}
                onChange={(event) => set({ soleOwner: event.target.checked })}
              />
            )}
          </div>
          {draft.approval && !draft.soleOwner && reviewerCount === 1 && (
            <Notice tone="warning">
              There is only one {sole}, so {tree.path ? "only an admin" : "nobody"} can approve that person's tokens.
            </Notice>
          )}
        </div>
      </Section>
      <Section title="Legacy tokens">
        <div className="space-y-4 p-4">
          <div role="radiogroup" aria-label="Legacy tokens are" className="grid gap-2 sm:grid-cols-3">
            {LEGACY.map(([legacy, label, hint]) => (
              <Choice
                key={legacy}
                type="radio"
                name="legacy"
                label={label}
                hint={hint}
                checked={draft.legacy === legacy}
                onChange={() => set({ legacy, legacyFrom })}
              />
            ))}
          </div>
          {draft.legacy === "from" && (
            <Field
              className="sm:max-w-64"
              label="They stop on"
              hint="At 00:00 UTC."
              type="date"
              value={draft.legacyFrom}
              error={problems.legacyFrom}
              onChange={(event) => set({ legacyFrom: event.target.value })}
            />
          )}
        </div>
      </Section>
    </>
  );
}
