import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import type { DraftStore } from "./use-draft";

export function DraftNotice({ store: { draft, notice, replace } }: { store: DraftStore }): ReactNode {
  if (!notice) return null;
  const { title, flags, undo } = notice;
  const actions = (
    <div className="-my-1 flex gap-1">
      {undo && (
        <Button size="small" className="text-ink" onClick={() => replace(undo)}>
          Undo
        </Button>
      )}
      <Button size="small" variant="quiet" aria-label="Dismiss" onClick={() => replace(draft)}>
        <X />
      </Button>
    </div>
  );
  return (
    <Notice tone={flags.length > 0 ? "warning" : "accent"} title={title} action={actions}>
      {flags.map((flag) => (
        <p key={flag}>{flag}</p>
      ))}
    </Notice>
  );
}
