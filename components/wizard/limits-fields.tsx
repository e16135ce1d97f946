import { ChevronRight } from "lucide-react";
import { Collapsible } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Field } from "@/components/ui/field";
import type { Draft } from "./draft";
import type { StepProps } from "./step-props";
import { errorOf } from "./steps";

export function LimitsFields({ store: { draft, edit }, problems }: StepProps): ReactNode {
  const [open, setOpen] = useState(false);
  const isSet = draft.allowedIps !== "" || draft.rateLimit !== "";
  const set = (fields: Partial<Draft>): void => {
    setOpen(true);
    edit((current) => ({ ...current, ...fields }));
  };
  return (
    <Collapsible.Root open={open || isSet} onOpenChange={setOpen}>
      <Collapsible.Trigger className="group flex min-h-6 items-center gap-1 rounded-md font-medium">
        <ChevronRight className="text-muted group-aria-expanded:rotate-90" /> Limit addresses and rate
      </Collapsible.Trigger>
      <Collapsible.Content className="grid gap-4 pt-3 data-[state=closed]:hidden sm:grid-cols-[2fr_1fr]">
        <Field
          label="Allowed addresses"
          optional
          hint="IPv4 or IPv6 addresses and CIDR ranges, separated by commas."
          placeholder="203.0.113.0/24"
          autoComplete="off"
          spellCheck={false}
          value={draft.allowedIps}
          error={errorOf(problems, "allowedIps")}
          onChange={(event) => set({ allowedIps: event.target.value })}
        />
        <Field
          label="Calls a minute"
          optional
          inputMode="numeric"
          autoComplete="off"
          value={draft.rateLimit}
          error={errorOf(problems, "rateLimit")}
          onChange={(event) => set({ rateLimit: event.target.value })}
        />
      </Collapsible.Content>
    </Collapsible.Root>
  );
}
