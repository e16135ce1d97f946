import { Tabs } from "radix-ui";
import type { ReactNode } from "react";
import { whereInSentence, whereText } from "@/components/grant/words";
import { Badge } from "@/components/ui/badge";
import { TAB } from "@/components/ui/tab-class";
import { isSomewhere, type Part } from "./draft";
import { PermissionPicker } from "./permission-picker";
import type { StepProps } from "./step-props";

export function PermissionsStep({ store: { draft, edit }, setting, partKey, open }: StepProps): ReactNode {
  const parts = draft.parts.filter(isSomewhere);
  const current = parts.find(({ key }) => key === partKey) ?? parts[0];
  const ofBot = draft.bot !== null;
  if (!current) return null;

  const picker = (part: Part): ReactNode => (
    <PermissionPicker part={part} setting={setting} bot={draft.bot} edit={edit} />
  );
  if (parts.length === 1) {
    return (
      <div className="space-y-3">
        <p className="font-medium">On {whereInSentence({ ...current, ofBot })}</p>
        {picker(current)}
      </div>
    );
  }
  return (
    <Tabs.Root
      value={String(current.key)}
      onValueChange={(key) => open("permissions", Number(key))}
      className="space-y-4"
    >
      <Tabs.List aria-label="Places" className="flex flex-wrap gap-x-1 border-b">
        {parts.map((part) => (
          <Tabs.Trigger key={part.key} value={String(part.key)} className={TAB}>
            {whereText({ ...part, ofBot }, 1)}
            <Badge tone={part.permissions.length > 0 ? "accent" : "neutral"}>{part.permissions.length}</Badge>
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {parts.map((part) => (
        <Tabs.Content key={part.key} value={String(part.key)} tabIndex={-1}>
          {picker(part)}
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}
