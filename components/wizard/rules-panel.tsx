import { Scale } from "lucide-react";
import type { ReactNode } from "react";
import { ruleSentences, treeText } from "@/components/rules/words";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { capitalized, counted, listedBriefly } from "@/components/words/phrases";
import { MAX_NOTE_LENGTH } from "@/lib/tokens/limits";
import { applyingRules, type Breach } from "./applying-rules";
import type { StepProps } from "./step-props";
import type { Step } from "./steps";

type Props = Pick<StepProps, "store" | "setting" | "open"> & { readonly step: Step };

function Fix({ fix, step, store, open }: Props & Pick<Breach, "fix">): ReactNode {
  if ("step" in fix && fix.step === step) return null;
  const act = (): void => ("days" in fix ? store.edit((draft) => ({ ...draft, expiry: fix.days })) : open(fix.step));
  return (
    <Button size="small" className="mt-2" onClick={act}>
      {"days" in fix ? `Shorten to ${counted(fix.days, "day")}` : `Change its ${fix.step}`}
    </Button>
  );
}

/** The rules that the draft falls under so far. On the last step it asks for the reviewers' reason. */
export function RulesPanel(props: Props): ReactNode {
  const { store, setting, step } = props;
  const titleOf = (name: string): string => setting.permissions.get(name)?.title ?? name;
  const applying = applyingRules(store.draft, setting).filter(({ rule }) => ruleSentences(rule, titleOf).length > 0);
  if (applying.length === 0) return null;
  const waitsIn = applying.filter(({ rule }) => rule.require_approval).map(({ rule }) => treeText(rule.path));
  const where = listedBriefly(waitsIn, 3);
  return (
    <section aria-label="Rules that apply" className="space-y-3 rounded-lg border p-4">
      <h3 className="flex items-center gap-2 font-semibold">
        <Scale className="text-muted" /> Rules that apply
      </h3>
      {applying.map(({ rule, breaches }) => (
        <div key={rule.group_id} className="space-y-2">
          <p>
            <span className="font-medium">{rule.path ?? capitalized(treeText(null))}:</span>{" "}
            {ruleSentences(rule, titleOf).join(" ")}
          </p>
          {breaches.map(({ message, blocks, fix }) => (
            <Notice key={message} tone="warning">
              <p>
                {message}{" "}
                {blocks ? "It cannot be saved like this." : "It can be saved, but those calls will be refused."}
              </p>
              <Fix {...props} fix={fix} />
            </Notice>
          ))}
        </div>
      ))}
      {step === "review" && waitsIn.length > 0 && (
        <Field
          label="Reason for the reviewers"
          optional
          hint={
            setting.editing
              ? `Whatever you add waits for approval in ${where}. What is approved keeps working.`
              : `It will wait for approval in ${where}. Say what it is for.`
          }
          autoComplete="off"
          maxLength={MAX_NOTE_LENGTH}
          value={store.draft.approvalReason ?? ""}
          onChange={({ target }) => store.edit((draft) => ({ ...draft, approvalReason: target.value || undefined }))}
        />
      )}
    </section>
  );
}
