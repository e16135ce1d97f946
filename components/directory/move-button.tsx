"use client";

import { FolderInput } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/form-dialog";
import { say } from "@/components/words/say";
import type { EffectsJson } from "@/lib/api/directory/effects-json";
import type { PlaceJson } from "@/lib/api/directory/json";
import { AffectedTokens } from "./affected-tokens";
import { placePath } from "./list-page";
import { type Parent, ParentField } from "./parent-field";
import { PreviewedForm } from "./previewed-form";

function Move({ place, onDone }: { place: PlaceJson; onDone: () => void }): ReactNode {
  const [parent, setParent] = useState<Parent>();
  const isElsewhere = (group: PlaceJson): boolean =>
    group.id !== place.parent_id && !`${group.full_path}/`.startsWith(`${place.full_path}/`);
  return (
    <PreviewedForm<EffectsJson>
      change={
        parent === undefined
          ? null
          : { method: "PUT", path: `${placePath(place)}/parent`, body: { parent: parent?.id ?? null } }
      }
      submitLabel={`Move ${say(place.type)}`}
      dangerous
      show={(effects) => <AffectedTokens effects={effects} />}
      onDone={onDone}
    >
      <ParentField label="Move to" type={place.type} value={parent} onChange={setParent} offers={isElsewhere} />
    </PreviewedForm>
  );
}

export function MoveButton({ place }: { place: PlaceJson }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={`Move ${place.full_path}`}
      lead="Its path changes, and so do the members and tokens that reach it from above."
      trigger={
        <Button>
          <FolderInput /> Move
        </Button>
      }
    >
      <Move place={place} onDone={() => setOpen(false)} />
    </FormDialog>
  );
}
