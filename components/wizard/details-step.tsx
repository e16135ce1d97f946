import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { ActsAs } from "./acts-as";
import type { Draft } from "./draft";
import { ExpiryField } from "./expiry-field";
import type { StepProps } from "./step-props";
import { errorOf } from "./steps";

export function DetailsStep(props: StepProps): ReactNode {
  const {
    store: { draft, edit },
    setting,
    problems,
  } = props;
  const set = (fields: Partial<Draft>): void => edit((current) => ({ ...current, ...fields }));
  return (
    <>
      <Field
        label="Name"
        hint="Name it after what will use it, such as “Deploy bot”."
        autoComplete="off"
        value={draft.name}
        error={errorOf(problems, "name")}
        onChange={(event) => set({ name: event.target.value })}
      />
      <Field
        label="Description"
        optional
        autoComplete="off"
        value={draft.description}
        error={errorOf(problems, "description")}
        onChange={(event) => set({ description: event.target.value })}
      />
      {setting.editing ? (
        <p className="text-muted">An edit keeps the secret and the expiry. To change those, rotate the token.</p>
      ) : (
        <>
          <ExpiryField {...props} />
          <ActsAs {...props} />
        </>
      )}
    </>
  );
}
