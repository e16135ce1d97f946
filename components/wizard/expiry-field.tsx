import type { ReactNode } from "react";
import { Choice } from "@/components/ui/choice";
import { Field } from "@/components/ui/field";
import { Expiry } from "@/components/ui/time";
import { dayText } from "@/components/words/time";
import { type Draft, dayAfter, expiryDay } from "./draft";
import type { StepProps } from "./step-props";
import { errorOf, isDay } from "./steps";

const LIFETIMES = [7, 30, 90];

export function ExpiryField({ store: { draft, edit }, setting: { facts }, problems }: StepProps): ReactNode {
  const set = (fields: Partial<Draft>): void => edit((current) => ({ ...current, ...fields }));
  const lifetimes = LIFETIMES.filter((days) => days <= facts.maxLifetimeDays);
  const day = expiryDay(draft, facts);
  const latest = dayAfter(facts, facts.maxLifetimeDays);
  const isCustom = !lifetimes.some((days) => days === draft.expiry);
  return (
    <fieldset className="space-y-3">
      <legend className="mb-1.5 font-medium">Expiry</legend>
      <div className="grid grid-cols-2 gap-2 sm:grid-cols-4">
        {lifetimes.map((days) => (
          <Choice
            key={days}
            type="radio"
            name="expiry"
            label={`${days} days`}
            checked={draft.expiry === days}
            onChange={() => set({ expiry: days })}
          />
        ))}
        <Choice type="radio" name="expiry" label="A date" checked={isCustom} onChange={() => set({ expiry: day })} />
      </div>
      {isCustom && (
        <Field
          className="sm:max-w-64"
          label="Expiry date"
          type="date"
          min={dayAfter(facts, 1)}
          max={latest}
          value={day}
          error={errorOf(problems, "expiry")}
          onChange={(event) => set({ expiry: event.target.value })}
        />
      )}
      <div className="flex flex-wrap justify-between gap-x-6 gap-y-2 rounded-lg bg-sunken px-3 py-2.5">
        <p data-testid="expiry">{isDay(day) ? <Expiry day={day} now={facts.now} /> : "No date yet"}</p>
        <p className="text-muted text-xs leading-5">
          At most {facts.maxLifetimeDays} days, to {dayText(latest)}
        </p>
      </div>
    </fieldset>
  );
}
